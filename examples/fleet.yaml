# A made-up product tanker. With no RAO, the stress comes from its main dimensions.
vessels:
  - id: aurora
    name: Aurora
    delivered: 2018-06-01
    length_m: 175
    breadth_m: 32
    block_coefficient: 0.8
    loading_conditions:
      loaded: {draught_m: 11}
      ballast: {draught_m: 7}
    details:
      - id: deck-longitudinal
        space: Cargo tank 4 port
        sn_curve: dnv-c203-2016/F/air
        scf: 1.2
        response: {kind: hull-girder, section_modulus_m3: 13}
    gauges:
      - {id: SG1, unit: microstrain, detail: deck-longitudinal}
