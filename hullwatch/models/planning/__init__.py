"""From the evidence to action: surveys, class scope, and the one decision behind flag, plan and alerts."""
