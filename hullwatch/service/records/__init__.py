"""The fracture database: inspections, fractures, repairs and photos, with their history."""
