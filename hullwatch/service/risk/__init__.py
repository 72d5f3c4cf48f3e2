"""From the ledger and the records to calibration, forecast, crack risk and the plan."""
