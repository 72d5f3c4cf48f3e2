# The 33 m crew boat of Tymofieienko (2016), at its frame 14. The section modulus is the one that the thesis asks for.
curves:
  fat-18: {m1: 3, k1: 1.1664e10, knee_cycles: 5e6, m2: 5}  # 18 MPa at 2e6 cycles.
vessels:
  - id: crew-boat
    delivered: 2016-01-01
    length_m: 33
    climate: dnv-3
    sea: {spectrum: jonswap}
    design: {life_years: 15, climate: dnv-3}
    operating_profile: {hours_per_year: 5000, speed_kn: 26, max_hs_m: 2.5}
    details:
      - id: frame-14
        sn_curve: fat-18
        material: aluminium
        scf: 1.15
        response: {kind: fast-craft, file: crew-boat-rao.csv, section_modulus_m3: 0.38}
