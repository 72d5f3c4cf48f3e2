"""The database, the ledger and the HTTP API. Commands, routes and pages call the same functions here."""
