"""The `hullwatch` command. Imports are lazy, so that --help is quick."""
