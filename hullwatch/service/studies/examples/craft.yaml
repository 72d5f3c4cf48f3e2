fleet: fleets/crew-boat.yaml
