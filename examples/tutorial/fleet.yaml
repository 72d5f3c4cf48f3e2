# A simulated product tanker, for docs/tutorial.md.
vessels:
  - id: meridian
    name: Meridian
    type: Product tanker
    simulated: true
    delivered: 2014-06-01
    length_m: 175
    breadth_m: 32
    depth_m: 18
    block_coefficient: 0.8
    loading_conditions:
      loaded: {draught_m: 11}
      ballast: {draught_m: 7}
    climate: worldwide
    operating_profile: {at_sea: 0.7, speed_kn: 12}
    surveys: {last_renewal: 2024-06-01}
    details:
      - id: deck-L8
        member: deck longitudinal
        space: Cargo tank 4 port
        frame: "62"
        longitudinal: DL8
        x_m: 90
        y_m: 7
        z_m: 18
        thickness_mm: 14
        sn_curve: dnv-c203-2016/F/air
        response: {kind: hull-girder, section_modulus_m3: 13}
      - id: bottom-L5
        member: bottom longitudinal
        space: Ballast tank 4 port
        frame: "62"
        longitudinal: BL5
        x_m: 90
        y_m: 4
        z_m: 0
        thickness_mm: 15
        sn_curve: dnv-c203-2016/F/air
        response: {kind: hull-girder, section_modulus_m3: 18}
