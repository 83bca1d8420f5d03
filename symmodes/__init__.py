"""Solve linear state-space systems exactly, and show the work."""

__version__ = "0.1.0"
