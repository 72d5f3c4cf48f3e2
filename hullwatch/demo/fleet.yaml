# A simulated fleet. The ships, their scantlings and their RAOs are made up.
classes:
  Aframax 114:
    type: Crude oil tanker
    simulated: true
    length_m: 233.5
    breadth_m: 42
    depth_m: 21
    block_coefficient: 0.845
    loading_conditions:
      loaded: {draught_m: 15.6, still_water_moment_mnm: -1100}
      ballast: {draught_m: 7.8, still_water_moment_mnm: 1500}
    climate: iacs-rec34-rev2
    operating_profile: {at_sea: 0.75, speed_kn: 12, round_voyages_per_year: 22}
    spaces:
      - {name: Engine room, x_from_m: 8, x_to_m: 40}
      - {name: Ballast tank 1 port, x_from_m: 194, x_to_m: 222, y_from_m: 0}
      - {name: Ballast tank 1 starboard, x_from_m: 194, x_to_m: 222, y_to_m: 0}
      - {name: Cargo tank 1 port, x_from_m: 194, x_to_m: 222, y_from_m: 0, y_to_m: 18.6, z_from_m: 2.3}
      - {name: Cargo tank 1 starboard, x_from_m: 194, x_to_m: 222, y_from_m: -18.6, y_to_m: 0, z_from_m: 2.3}
      - {name: Ballast tank 2 port, x_from_m: 166, x_to_m: 194, y_from_m: 0}
      - {name: Ballast tank 2 starboard, x_from_m: 166, x_to_m: 194, y_to_m: 0}
      - {name: Cargo tank 2 port, x_from_m: 166, x_to_m: 194, y_from_m: 0, y_to_m: 18.6, z_from_m: 2.3}
      - {name: Cargo tank 2 starboard, x_from_m: 166, x_to_m: 194, y_from_m: -18.6, y_to_m: 0, z_from_m: 2.3}
      - {name: Ballast tank 3 port, x_from_m: 138, x_to_m: 166, y_from_m: 0}
      - {name: Ballast tank 3 starboard, x_from_m: 138, x_to_m: 166, y_to_m: 0}
      - {name: Cargo tank 3 port, x_from_m: 138, x_to_m: 166, y_from_m: 0, y_to_m: 18.6, z_from_m: 2.3}
      - {name: Cargo tank 3 starboard, x_from_m: 138, x_to_m: 166, y_from_m: -18.6, y_to_m: 0, z_from_m: 2.3}
      - {name: Ballast tank 4 port, x_from_m: 100, x_to_m: 138, y_from_m: 0}
      - {name: Ballast tank 4 starboard, x_from_m: 100, x_to_m: 138, y_to_m: 0}
      - {name: Cargo tank 4 port, x_from_m: 100, x_to_m: 138, y_from_m: 0, y_to_m: 18.6, z_from_m: 2.3}
      - {name: Cargo tank 4 starboard, x_from_m: 100, x_to_m: 138, y_from_m: -18.6, y_to_m: 0, z_from_m: 2.3}
      - {name: Ballast tank 5 port, x_from_m: 70, x_to_m: 100, y_from_m: 0}
      - {name: Ballast tank 5 starboard, x_from_m: 70, x_to_m: 100, y_to_m: 0}
      - {name: Cargo tank 5 port, x_from_m: 70, x_to_m: 100, y_from_m: 0, y_to_m: 18.6, z_from_m: 2.3}
      - {name: Cargo tank 5 starboard, x_from_m: 70, x_to_m: 100, y_from_m: -18.6, y_to_m: 0, z_from_m: 2.3}
      - {name: Ballast tank 6 port, x_from_m: 40, x_to_m: 70, y_from_m: 0}
      - {name: Ballast tank 6 starboard, x_from_m: 40, x_to_m: 70, y_to_m: 0}
      - {name: Cargo tank 6 port, x_from_m: 40, x_to_m: 70, y_from_m: 0, y_to_m: 18.6, z_from_m: 2.3}
      - {name: Cargo tank 6 starboard, x_from_m: 40, x_to_m: 70, y_from_m: -18.6, y_to_m: 0, z_from_m: 2.3}
    details:
      - id: deck-L4-fr62
        name: Deck longitudinal at web frame
        space: Cargo tank 4 port
        member: deck longitudinal
        frame: 62
        side: port
        x_m: 118
        y_m: 4
        z_m: 21
        thickness_mm: 17.5
        sn_curve: dnv-c203-2016/F/air
        response: &deck {kind: bending-moment-rao, file: rao/aframax-bending.csv, section_modulus_m3: 28.5}
      - id: deck-pipe-support
        name: Doubler under a pipe support
        space: Main deck
        member: deck plate
        frame: 66
        side: centre
        x_m: 134
        z_m: 21
        thickness_mm: 17.5
        sn_curve: dnv-c203-2016/F1/air
        response: *deck
      - id: bottom-L9-fr58
        name: Bottom longitudinal at bulkhead
        space: Ballast tank 4 starboard
        member: bottom longitudinal
        frame: 58
        side: starboard
        x_m: 103
        y_m: -8
        z_m: 0
        thickness_mm: 18
        sn_curve: dnv-c203-2016/F/cathodic
        response: {kind: bending-moment-rao, file: rao/aframax-bending.csv, section_modulus_m3: 41}
      - id: side-L38-fr70-P
        name: Side longitudinal at bracket toe
        space: Ballast tank 3 port
        member: side longitudinal
        frame: 70
        side: port
        x_m: 150
        y_m: 21
        z_m: 14.2
        thickness_mm: 12
        sn_curve: dnv-c203-2016/F1/cathodic
        scf: 1.3
        method: wirsching-light
        response: {kind: stress-rao, file: rao/aframax-side-port.csv}
      - id: side-L38-fr70-S
        name: Side longitudinal at bracket toe
        space: Ballast tank 3 starboard
        member: side longitudinal
        frame: 70
        side: starboard
        x_m: 150
        y_m: -21
        z_m: 14.2
        thickness_mm: 12
        sn_curve: dnv-c203-2016/F1/cathodic
        scf: 1.3
        method: wirsching-light
        response: {kind: stress-rao, file: rao/aframax-side-starboard.csv}

vessels:
  - id: tanker-a
    name: Sample Tanker A
    class: Aframax 114
    delivered: $tanker_a
  - id: tanker-b
    name: Sample Tanker B
    class: Aframax 114
    delivered: $tanker_b
    gauges:
      - {id: DECK-P, unit: microstrain, detail: deck-L4-fr62}

  - id: container
    name: Sample Container Ship
    type: Container ship
    simulated: true
    delivered: $container
    length_m: 283
    breadth_m: 32.2
    depth_m: 21.8
    block_coefficient: 0.66
    loading_conditions:
      loaded: {draught_m: 12.5}
    operating_profile: {speed_kn: 17}
    spaces:
      - {name: Engine room, x_from_m: 36, x_to_m: 68}
      - {name: Hold 1, x_from_m: 233, x_to_m: 262, y_from_m: -14, y_to_m: 14, z_from_m: 1.9}
      - {name: Hold 2, x_from_m: 204, x_to_m: 233, y_from_m: -14, y_to_m: 14, z_from_m: 1.9}
      - {name: Hold 3, x_from_m: 175, x_to_m: 204, y_from_m: -14, y_to_m: 14, z_from_m: 1.9}
      - {name: Hold 4, x_from_m: 146, x_to_m: 175, y_from_m: -14, y_to_m: 14, z_from_m: 1.9}
      - {name: Hold 5, x_from_m: 117, x_to_m: 146, y_from_m: -14, y_to_m: 14, z_from_m: 1.9}
      - {name: Hold 6, x_from_m: 88, x_to_m: 117, y_from_m: -14, y_to_m: 14, z_from_m: 1.9}
    details:
      - id: coaming-fr120
        name: Butt weld in the hatch coaming
        space: Hold 5
        member: hatch coaming
        frame: 120
        x_m: 140
        y_m: 14
        z_m: 21.8
        thickness_mm: 60
        sn_curve: dnv-c203-2016/D/air
        response: {kind: hull-girder, section_modulus_m3: 22}
      - id: hatch-corner-fr96
        name: Hatch corner
        space: Hold 6
        member: deck plate
        frame: 96
        x_m: 112
        y_m: -14
        z_m: 21.8
        thickness_mm: 50
        sn_curve: dnv-c203-2016/C/air
        scf: 1.75
        response: {kind: hull-girder, section_modulus_m3: 23}
      - id: bilge-keel-end
        name: End of the bilge keel
        space: Ballast tank 6 port
        member: bilge keel
        x_m: 95
        y_m: 14.8
        z_m: 1.4
        thickness_mm: 22
        sn_curve: dnv-c203-2016/F/cathodic
        response: {kind: hull-girder, section_modulus_m3: 28}
    gauges:
      - {id: LBSG-1, unit: MPa, detail: coaming-fr120}

  - id: bulker
    name: Sample Bulk Carrier
    type: Bulk carrier
    simulated: true
    delivered: $bulker
    length_m: 222
    breadth_m: 32.3
    depth_m: 20
    block_coefficient: 0.87
    loading_conditions:
      loaded: {draught_m: 14.4}
      ballast: {draught_m: 7.2}
    climate: worldwide
    spaces:
      - {name: Engine room, x_from_m: 8, x_to_m: 33}
      - {name: Hold 1, x_from_m: 183, x_to_m: 208, z_from_m: 1.8}
      - {name: Hold 2, x_from_m: 158, x_to_m: 183, z_from_m: 1.8}
      - {name: Hold 3, x_from_m: 133, x_to_m: 158, z_from_m: 1.8}
      - {name: Hold 4, x_from_m: 108, x_to_m: 133, z_from_m: 1.8}
      - {name: Hold 5, x_from_m: 83, x_to_m: 108, z_from_m: 1.8}
      - {name: Hold 6, x_from_m: 58, x_to_m: 83, z_from_m: 1.8}
      - {name: Hold 7, x_from_m: 33, x_to_m: 58, z_from_m: 1.8}
    details:
      - id: topside-L3-fr140
        name: Deck longitudinal in the topside tank
        space: Topside tank 4 port
        member: deck longitudinal
        x_m: 112
        y_m: 12
        z_m: 20
        sn_curve: den/F
      - id: hatch-end-fr155
        name: Toe of the coaming end bracket
        space: Hold 3
        member: hatch coaming
        x_m: 150
        y_m: -7.5
        z_m: 20
        sn_curve: csr/D/air
        scf: 1.3
        allowable_cdr: 0.7

  - id: crew-boat
    name: Sample Crew Boat
    type: Aluminium fast craft
    simulated: true
    delivered: $crew_boat
    length_m: 42
    breadth_m: 8.5
    depth_m: 3.6
    block_coefficient: 0.48
    loading_conditions:
      loaded: {draught_m: 2.0}
    sea: {spectrum: jonswap}
    climate: worldwide
    operating_profile: {at_sea: 0.3, speed_kn: 16}
    details:
      - id: deck-stiffener-fr14
        name: End of a deck stiffener
        space: Void amidships
        member: deck stiffener
        frame: 14
        x_m: 19
        y_m: 1.5
        z_m: 3.6
        sn_curve: fat/aluminium/18
        scf: 1.15
        response: {kind: hull-girder, section_modulus_m3: 0.36}
