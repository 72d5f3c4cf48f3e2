"""From damage to the chance of a crack: calibration, forecast, crack growth, and what sister ships teach."""
