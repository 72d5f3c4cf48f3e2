"""Voyage logs."""
