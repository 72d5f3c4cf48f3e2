"""From damage to action."""
