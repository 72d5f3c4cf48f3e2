"""What spaces, members and places on a ship are called. No files, no database."""
