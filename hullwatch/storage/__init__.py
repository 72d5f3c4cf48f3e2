"""PostgreSQL with its migrations and queries, and the imported files that are kept."""
