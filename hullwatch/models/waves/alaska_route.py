"""The tanker route from Valdez to California, by four NOAA buoys: Appendix A of Franklin (1993)."""

from collections.abc import Iterator

import numpy as np

from hullwatch.models.waves.measured import Spectrum, band_edges
from hullwatch.models.waves.spectra import ochi

# The share of the route that each buoy stands for.
BUOYS = {"46001": 0.32, "46004": 0.26, "46005": 0.14, "46002": 0.28}
_NORTHERN_BUOYS = ("46001", "46004")

# A row for each Hs of 1 to 10 m and one for all above. First the percentage of the time, then how that
# divides between waves from N, NE, E, SE, S, SW, W and NW. The rest of the time is under 0.5 m.
_OCCURRENCE = {
    "46001": """
        18.43  6.85  8.25 10.80 12.40 15.75 25.65 14.15  7.05
        32.10  7.20  8.10 10.65 11.95 15.05 21.65 16.40  9.00
        23.84  5.45  8.15 13.05 13.15 15.80 21.00 15.35  8.25
        13.44  3.75  8.25 15.10 14.70 15.90 19.80 14.95  7.05
         6.63  4.20  8.10 14.90 17.20 17.90 20.10 11.05  6.35
         2.74  3.55  7.15 16.65 18.25 18.70 18.10 12.50  4.90
         1.30  3.45  8.25 20.25 15.65 13.30 18.90 15.10  5.70
         0.57  1.60 10.50 21.65 16.05 10.50 19.10 16.65  3.65
         0.23  0.00 15.90 24.80 13.90 18.35 23.35  3.00  1.00
         0.02  0.00 27.30  4.50 13.50 22.70 31.80  0.00  0.00
         0.09  0.00  7.00 21.00 14.00  7.05 51.15  0.00  0.00
    """,
    "46004": """
        18.42  6.55  5.35  6.60 10.70 15.60 15.20 21.50 19.20
        29.21  6.65  4.55  6.15 13.55 16.75 17.65 19.30 16.30
        23.08  5.40  3.30  7.00 15.10 19.35 20.95 17.40 12.40
        14.78  2.90  4.00  8.55 16.15 19.15 24.65 16.45  9.35
         7.92  2.15  3.95  9.75 15.65 20.45 24.45 16.70  8.80
         3.82  1.50  3.00  8.65 19.25 21.95 23.90 18.70  7.10
         1.56  1.10  1.10 11.05 15.65 22.50 34.00 15.95  3.25
         0.60  0.00  0.50  4.75 17.75 24.75 44.75  5.50  3.50
         0.21  0.00  0.00  0.00 17.70 33.85 40.35  3.25  4.85
         0.05  0.00  0.00  0.00 35.70 28.55 28.55  3.55  3.55
         0.13  0.00  0.00  0.00 12.80 28.70 28.70 19.15 10.65
    """,
    "46005": """
        22.92  8.40  3.60  4.35  8.55 14.85 16.35 21.45 22.95
        30.35  7.85  3.75  3.00  6.80 13.95 15.85 22.90 26.90
        21.59  4.75  3.05  4.15 10.25 18.15 19.95 23.85 17.85
        13.72  1.90  2.00  5.15 11.55 23.15 25.05 23.70  9.90
         6.72  1.75  0.95  4.20 11.00 24.70 26.60 25.40  8.40
         2.67  1.60  0.30  2.50  9.20 20.30 31.10 26.60  9.50
         1.07  0.00  0.00  1.85 13.85 29.10 30.10 23.65  2.85
         0.48  0.30  0.30  0.95  9.85 20.80 43.70 21.80  4.10
         0.27  0.00  0.00  0.50 14.20 20.60 51.90 13.70  2.00
         0.04  0.00  0.00  0.00  7.10 24.90 60.60  3.55  3.55
         0.03  0.00  0.00  0.00  0.00 13.30 73.30  3.35 10.05
    """,
    "46002": """
        19.05 19.80  6.50  3.00  5.50  9.85 11.15 16.70 26.90
        31.71 21.35  6.35  3.75  6.15  9.60 11.70 15.40 25.60
        23.23 11.45  4.15  3.95 10.55 16.15 16.55 19.15 18.15
        14.55  4.25  2.85  4.40 12.30 20.35 22.55 20.85 12.55
         6.67  2.35  1.75  3.55 10.05 20.20 23.70 25.55 12.65
         2.78  1.05  0.35  1.55  9.25 23.00 29.10 27.05  8.75
         1.13  0.50  0.10  0.70  9.90 20.50 34.60 22.35 11.05
         0.42  1.85  0.75  1.30  7.70 26.95 33.95 19.30  8.50
         0.28  1.20  1.20  0.80  5.60 20.25 40.85 23.50  6.80
         0.07  0.00  0.00  0.00  0.00 26.65 46.65  8.35 18.35
         0.07  0.00  0.00  0.00  0.00  9.10 27.30 48.45 15.15
    """,
}

# For the same heights, the parts of the spectrum as (weight, modal frequency in Hz, λ).
_NORTHERN = [[(1.0, *part)] for part in (
    (0.1391, 0.616), (0.1160, 0.707), (0.0981, 0.754), (0.0895, 0.784), (0.0834, 0.807), (0.0787, 0.824),
    (0.0750, 0.840), (0.0719, 0.853), (0.0692, 0.862), (0.0669, 0.868), (0.0652, 0.875),
)]  # fmt: skip
# In print the labels of the first two heights have slipped a row, and the last λ is 0.738.
_LONG_PERIOD = [
    [(0.35, 0.0840, 0.400), (0.40, 0.1130, 1.000), (0.25, 0.1560, 0.850)],
    [(0.40, 0.0800, 0.400), (0.46, 0.0960, 0.800), (0.14, 0.1420, 1.300)],
    *([(1.0, *part)] for part in (
        (0.0843, 0.647), (0.0773, 0.668), (0.0722, 0.682), (0.0684, 0.694), (0.0652, 0.704), (0.0626, 0.712),
        (0.0604, 0.718), (0.0585, 0.724), (0.0569, 0.730),
    )),
]  # fmt: skip
_OMEGA = np.geomspace(0.15, 4, 166)


def cells(buoy: str) -> Iterator[tuple[float, float, float, Spectrum | None, float]]:
    """Hs, Tp, direction, spectrum and share of the buoy's time, for each cell. The last cell is the calm sea."""
    table = np.array(_OCCURRENCE[buoy].split(), float).reshape(-1, 9)
    family = _NORTHERN if buoy in _NORTHERN_BUOYS else _LONG_PERIOD
    for hs, ((percent, *by_direction), parts) in enumerate(zip(table, family, strict=True), 1):
        density = sum(weight * ochi(_OMEGA, hs, 1 / hertz, shape) for weight, hertz, shape in parts)
        spectrum = Spectrum(tuple(_OMEGA.tolist()), (density * np.diff(band_edges(_OMEGA)))[:, None])
        # Some printed rows add up to as much as 105.
        for sector, share in enumerate(np.array(by_direction) / sum(by_direction)):
            yield float(hs), 1 / max(parts)[1], 45.0 * sector, spectrum, percent / 100 * share
    yield 0.0, 10.0, 0.0, None, max(1 - table[:, 0].sum() / 100, 0)
