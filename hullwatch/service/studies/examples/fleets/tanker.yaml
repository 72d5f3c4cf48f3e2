# A simulated ship with the main dimensions of the Aframax of Jurišić et al. (2007).
vessels:
  - id: tanker
    simulated: true
    delivered: 2024-01-01
    length_m: 233.53
    breadth_m: 42
    block_coefficient: 0.845
    climate: alaska-route
    operating_profile: {at_sea: 0.75, speed_kn: 14}
    loading_conditions:
      loaded: {draught_m: 15.6}
      ballast: {draught_m: 7.8}
    details:
      - id: deck
        sn_curve: dnv-c203-2016/F/air
        thickness_mm: 17.5
        response: {section_modulus_m3: 26.59}
      - id: hatch-corner
        sn_curve: dnv-c203-2016/D/air
        scf: 1.5
        thickness_mm: 20
        response: {section_modulus_m3: 26.59}
