fleet: fleets/tanker.yaml
detail: deck
loading: loaded
hs_m: 6
tp_s: 12
