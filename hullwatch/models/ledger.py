"""The ledger: every second of a detail's life is booked, with its damage, to exactly one source."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hullwatch.models.exposure import Exposure, Source
from hullwatch.models.series import covering
from hullwatch.models.units import Array

ENTRIES = (
    "measured_s",
    "port_s",
    "predicted_s",
    "assumed_s",
    "measured",
    "predicted",
    "assumed",
    # Over the time that is both measured and predictable: what calibration compares.
    "paired_measured",
    "paired_predicted",
)
DAMAGE_ENTRIES = [ENTRIES.index(source) for source in ("measured", "predicted", "assumed")]


@dataclass(frozen=True)
class Measured:
    """One gauge's windows, sorted and disjoint. A window's damage is spread evenly over its time."""

    start: Array
    end: Array
    damage: Array

    @classmethod
    def of_windows(cls, start: Array, end: Array, damage: Array) -> "Measured":
        """A window ends one sample after its last, which jitter can put just inside the next."""
        return cls(start, np.minimum(end, np.append(start[1:], np.inf)), damage)


@dataclass(frozen=True)
class LoadingCycles:
    """The damage of each change of loading condition."""

    time: Array
    damage: Array


def book(
    edges: Array,
    exposure: Exposure,
    rates: Array,
    unlogged_rate: float,
    gauges: Sequence[Measured],
    loading_cycles: LoadingCycles,
) -> Array:
    """The ledger between each pair of edges, of shape (len(edges) - 1, ENTRIES).

    `rates` is the damage a second in each slice of the exposure. Of several gauges, the first with data counts.
    """
    bounds = [edges, exposure.start, exposure.end, *(b for gauge in gauges for b in (gauge.start, gauge.end))]
    knots = np.unique(np.clip(np.concatenate(bounds), edges[0], edges[-1]))
    start, seconds = knots[:-1], np.diff(knots)

    # Index -1, for time outside every slice, picks the value appended.
    in_slice = covering(exposure.start, exposure.end, start)
    source = np.append(exposure.source, Source.ASSUMED)[in_slice]
    modelled = np.append(rates, unlogged_rate)[in_slice] * seconds
    predictable = source == Source.PREDICTED
    damage = modelled.copy()
    for gauge in reversed(gauges):
        window = covering(gauge.start, gauge.end, start)
        good = window >= 0
        damage[good] = (gauge.damage / (gauge.end - gauge.start))[window[good]] * seconds[good]
        source[good] = Source.MEASURED
    measured, port, predicted, assumed = (source == each for each in Source)
    paired = measured & predictable

    # A gauge sees the still-water change itself, so it is added only where none is recording.
    piece = covering(start, knots[1:], loading_cycles.time)
    damage += np.bincount(piece[piece >= 0], loading_cycles.damage[piece >= 0], len(start)) * ~measured

    columns = (
        *(seconds * mask for mask in (measured, port, predicted, assumed)),
        *(damage * mask for mask in (measured, predicted | port, assumed, paired)),
        modelled * paired,
    )
    period = np.searchsorted(edges, start, side="right") - 1
    return np.column_stack([np.bincount(period, column, len(edges) - 1) for column in columns])
