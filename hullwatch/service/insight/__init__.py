"""What lies behind a figure: the seas, the voyages, the stresses and the files."""
