"""A simulated fleet, written as the files that a real one would have."""
