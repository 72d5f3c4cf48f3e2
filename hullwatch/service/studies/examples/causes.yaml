# With --example, the ship is that of fleets/tanker.yaml, with two simulated years of logs.
vessel: tanker
detail: deck
