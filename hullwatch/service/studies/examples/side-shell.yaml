fleet: fleets/alaska-tanker.yaml
