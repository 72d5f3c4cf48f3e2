"""Storing what the readers found. Inputs are facts: each row remembers the import that brought it."""
