"""Files in; clean tables and a report out. Units and conventions are converted here, once."""
