"""Drawings in SVG, for the pages and the reports alike."""
