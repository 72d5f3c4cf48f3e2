"""PostgreSQL: the embedded server, migrations, queries and bulk transfer."""
