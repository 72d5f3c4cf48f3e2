"""From stress to damage: S-N curves, rainflow counting and the spectral method."""
