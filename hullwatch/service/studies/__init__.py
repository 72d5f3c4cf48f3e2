"""Studies: one-off calculations beside the ledger. They read the database, and never write to it."""
