# The Aframax of Jurišić et al. (2007), before it was strengthened.
length: 233.53
moment_range: 3864
section_modulus: 26.59
curve: den/F
