fleet: fleets/tanker.yaml
as_of: 2026-01-01
scenarios:
  - name: North Atlantic trade
    climate: iacs-rec34-rev2
  - name: 8 kn above Hs 5 m
    speed_limit: {speed_kn: 8, above_hs_m: 5}
  - name: Softer toe
    details: [deck]
    sn_curve: dnv-c203-2016/E/air
  - name: Thicker plate
    thickness_mm: 22
  - name: Coating lost in 2030
    coating_breakdown: 2030-01-01
    corrosion_mm_per_year: 0.1
