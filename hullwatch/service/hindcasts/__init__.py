"""The sea states that the tracks lack."""
