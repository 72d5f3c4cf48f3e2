"""The fracture database: inspections, fractures and repairs."""
