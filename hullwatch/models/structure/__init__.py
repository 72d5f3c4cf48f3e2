"""The midship section, stiffeners and frames, and their stress under load."""
