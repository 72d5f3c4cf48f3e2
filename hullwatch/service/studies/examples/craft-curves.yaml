fleet: fleets/crew-boat.yaml
scales: [0.7, 0.85, 1, 1.25, 1.5]
max_hs_m: [1.5, 2.5, 3.5]
