"""Sea states: series at a point, and grids."""
