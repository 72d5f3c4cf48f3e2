"""One reader for every table, whether text, spreadsheet or Parquet."""
