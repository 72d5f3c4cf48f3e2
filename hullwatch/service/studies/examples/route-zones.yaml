# A year between Valdez and San Francisco, past the buoys of Franklin (1993).
fleet: fleets/tanker.yaml
detail: deck
years: 1
passages:
  - name: Valdez to San Francisco
    loading: loaded
    speed_kn: 14
    trips: [2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2]
    legs:
      - {zone: buoy-46001, distance_nm: 430, heading_deg: 140}
      - {zone: buoy-46004, distance_nm: 430, heading_deg: 145}
      - {zone: buoy-46005, distance_nm: 430, heading_deg: 150}
      - {zone: buoy-46002, distance_nm: 430, heading_deg: 150}
  - name: San Francisco to Valdez
    loading: ballast
    speed_kn: 15
    trips: [2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2]
    legs:
      - {zone: buoy-46002, distance_nm: 430, heading_deg: 330}
      - {zone: buoy-46005, distance_nm: 430, heading_deg: 330}
      - {zone: buoy-46004, distance_nm: 430, heading_deg: 325}
      - {zone: buoy-46001, distance_nm: 430, heading_deg: 320}
