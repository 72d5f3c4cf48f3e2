"""Everything derived from the facts: exposure, measured damage, and the ledger that sums them."""
