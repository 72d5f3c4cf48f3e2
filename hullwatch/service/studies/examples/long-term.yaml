fleet: fleets/tanker.yaml
detail: deck
