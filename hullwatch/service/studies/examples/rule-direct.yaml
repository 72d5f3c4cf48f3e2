# Table 7 of Jurišić et al. (2007): nine tenths of the moments from strip theory, on the strengthened ship.
length: 233.53
moment_range: 3864
section_modulus: 31.74
conditions:
  - {name: full, share: 0.35, moment_range: 4365, cycles: 7.44e7, weibull_shape: 0.992}
  - {name: ballast, share: 0.35, moment_range: 4023, cycles: 7.73e7, weibull_shape: 0.969}
  - {name: partial, share: 0.15, moment_range: 4363, cycles: 7.58e7, weibull_shape: 0.977}
