"""The sea: spectra, spreading, periods, sea states and climates."""
