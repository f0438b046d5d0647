__version__ = "0.1.0"
YEAR = 2026
