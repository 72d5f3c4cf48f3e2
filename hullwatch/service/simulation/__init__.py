"""Simulated weather and voyages, for the studies' examples and the demo."""
