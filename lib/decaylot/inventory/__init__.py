"""The exact stock balance, and the general model built on it."""
