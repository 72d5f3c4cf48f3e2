# Ships of the usual proportions, with frames by rule. Any scantling can be given, and then holds for every length.
lengths_m: [100, 140, 180, 220, 260, 300, 340]
hold_loading:  # The hold's weight ÷ its buoyancy.
  homogeneous: 1
  alternate, full hold: 2
  alternate, empty hold: 0.2
scantlings: {end_fixity: 0.6}
