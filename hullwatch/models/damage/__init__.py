"""The damage of a detail through its life: its prediction, and the ledger's rules."""
