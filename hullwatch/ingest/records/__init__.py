"""Inspections, fractures and repairs, as they are entered."""
