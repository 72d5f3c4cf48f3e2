"""Fatigue monitoring and inspection planning for ships' hulls."""

__version__ = "0.1.0"
