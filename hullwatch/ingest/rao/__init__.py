"""Response amplitude operators."""
