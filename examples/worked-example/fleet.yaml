# A simulated ship that is simple enough to check by hand. See docs/worked-example.md.
climates:
  one-sea: {file: one-sea.csv}
vessels:
  - id: example
    simulated: true
    delivered: 2020-01-01
    climate: one-sea
    operating_profile: {at_sea: 0.8, speed_kn: 0}
    surveys: {last_renewal: 2025-01-01}
    details:
      - id: bracket-toe
        space: Cargo tank 3
        criticality: strength
        thickness_mm: 16
        sn_curve: dnv-c203-2016/D/free-corrosion
        scf: 1.25
        response: {kind: stress-rao, file: rao.csv}
