"""Reads assessed results in more depth: histories, gauges, voyages and seas."""
