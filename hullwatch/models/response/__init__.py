"""How a structure answers the sea: RAOs, what makes them, and their spectral moments."""
