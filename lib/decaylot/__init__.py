"""Inventory models for deteriorating items: five papers reproduced, one exact model."""

from decaylot.audit.checking.check import check_table
from decaylot.audit.sensitivity import sensitivity, sweep
from decaylot.papers.catalogue import reproduce
from decaylot.version import __version__

__all__ = [
    "__version__",
    "check_table",
    "reproduce",
    "sensitivity",
    "sweep",
]
