"""Reads a series' ledgers and records into the models of crack risk."""
