# The tanker of Franklin (1993), on the route of his Appendix A and with the longitudinals of his Appendix B.
# Assumed: a length of 850 ft and the block coefficient, which with his displacement give the breadth and GM; the
# ballast draught; the hull girder, at the rule's minimum; equal time loaded and in ballast; and the toe at the frame.
# As in the thesis, a panel at the waterline feels the whole wave. The last detail has partial wetting.
curves:
  mean-g: {m1: 3, k1: 5.696e11}  # His 1.738e18 in psi.
vessels:
  - id: alaska-tanker
    delivered: 1979-01-01
    length_m: 259
    breadth_m: 53
    block_coefficient: 0.8
    climate: alaska-route
    operating_profile: {at_sea: 0.85, speed_kn: 15, round_voyages_per_year: 0}
    loading_conditions:
      loaded: {draught_m: 15.24, gm_m: 10.6, heading_deg: 135}
      ballast: {draught_m: 8.5, gm_m: 18, heading_deg: 315}
    details:
      - &starboard
        id: L42-S
        side: starboard
        z_m: 15.24
        sn_curve: mean-g
        method: wirsching-light
        response: &upper
          kind: side-shell
          span_m: 5.131
          spacing_m: 0.889
          section_modulus_cm3: 1094
          girder_inertia_m4: 434
          neutral_axis_m: 12
          partial_wetting: false
      - {<<: *starboard, id: L42-P, side: port}
      - {<<: *starboard, id: L30-S, z_m: 2.46, response: &lower {<<: *upper, section_modulus_cm3: 1668}}
      - {<<: *starboard, id: L30-P, side: port, z_m: 2.46, response: *lower}
      - {<<: *starboard, id: L42-S-wetting, response: {<<: *upper, partial_wetting: true}}
