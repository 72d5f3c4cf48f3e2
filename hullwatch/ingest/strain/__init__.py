"""Strain histories, and cycles counted on board."""
