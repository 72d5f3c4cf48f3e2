"""A window: what is kept of up to half an hour of one gauge."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.readings import CyclesReading, StrainReading
from hullwatch.ingest.strain.stretches import Stretch, good_stretches
from hullwatch.models import spans
from hullwatch.models.fatigue.bands import split_bands
from hullwatch.models.fatigue.rainflow import Cycles, close_cycles, histogram
from hullwatch.models.series import covering, runs
from hullwatch.models.signals import mean_and_deviation
from hullwatch.models.units import Array, Mask

# Slower sampling misses the peaks of waves, and would put too little damage in place of the prediction.
LONGEST_INTERVAL = 2.0
_COARSE_INTERVAL = 0.55
# White noise crosses zero upwards every four samples. Only slow sampling can do that to waves.
_NOISE_PERIOD, _FAST_INTERVAL = 4.6, 0.3
# In MPa at the gauge: no steel spans the first, no gauge resolves the second, and no sea is as quiet as the third.
_IMPOSSIBLE_RANGE, _UNMEASURABLE_RANGE, _DEAD_DEVIATION = 1500.0, 0.005, 0.5
TOO_LARGE = "a stress range of over 1500 MPa, which no hull has; check the unit"
TOO_SMALL = "a stress range of under 0.005 MPa, which no gauge resolves; check the unit"
NOISE = "nothing but noise, as from a broken lead"
DEAD = "flat but for faint noise, as from a dead gauge or a ship in harbour"


@dataclass(frozen=True)
class Window:
    """Values are in the channel's own unit. A histogram counted on board has nothing after `cycles`."""

    channel: str
    unit: str | None
    start: float
    end: float
    cycles: Cycles
    """The full cycles that close within the window."""
    residue: Array = field(default_factory=lambda: np.empty(0))
    follows_on: bool = False
    jump_limit: float = 0.0
    interval: float = 0.0
    mean: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    deviation: float | None = None
    dynamic_deviation: float | None = None
    zero_crossing_period: float | None = None
    slams: int | None = None
    dynamic_cycles: Cycles | None = None
    """Of the signal without its slow still-water and thermal part, half cycles included."""
    wave_cycles: Cycles | None = None
    """Of that without whipping and springing too."""

    @property
    def largest_range(self) -> float:
        return max(float(self.cycles.range.max(initial=0)), (self.maximum or 0) - (self.minimum or 0))

    def fault(self, stress_per_unit: float) -> str | None:
        """The faults that show only once the unit is known."""
        if self.largest_range * stress_per_unit > _IMPOSSIBLE_RANGE:
            return TOO_LARGE
        if self.dynamic_deviation is None or self.end - self.start < 60:
            return None
        if self.largest_range * stress_per_unit < _UNMEASURABLE_RANGE:
            return TOO_SMALL
        if (self.zero_crossing_period or np.inf) > _NOISE_PERIOD * self.interval:
            return None
        if self.dynamic_deviation * stress_per_unit < _DEAD_DEVIATION:
            return DEAD
        return NOISE if self.interval < _FAST_INTERVAL else None


def is_broken_lead(zero_crossing_period: Array, interval: Array) -> Mask:
    """For many windows at once: those that hold nothing but noise, however loud."""
    return (zero_crossing_period <= _NOISE_PERIOD * interval) & (interval < _FAST_INTERVAL)


def windows_of(
    file: InputFile, reading: StrainReading | CyclesReading, within: Mapping[str, list[spans.Span]] | None = None
) -> Iterator[Window]:
    """The file's windows; with `within`, only those channels, cut to those times."""
    if isinstance(reading, CyclesReading):
        for window in reading.windows:
            yield from ([window] if within is None else _shares_of(window, within.get(window.channel.casefold(), [])))
        return
    if not reading.has_clock:
        remedy = "Pass --start 2024-03-04T12:00Z" + ("." if reading.has_rate else " and --rate HZ.")
        raise file.error(f"has no clock time, so it cannot be placed in the ship's life. {remedy}")
    with file.report.afterwards() as report:
        for stretch in good_stretches(reading, file.report):
            if stretch.interval > LONGEST_INTERVAL:
                cause = f"{stretch.channel}, sampled too slowly to show waves (under {1 / LONGEST_INTERVAL} Hz)"
                report.count("set aside", cause, len(stretch.time), "sample")
                continue
            if stretch.interval > _COARSE_INTERVAL:
                report.note("Sampling is under 2 Hz. Peaks are missed, and measured damage may read 5 to 25 % low.")
            wanted = None if within is None else within.get(stretch.channel.casefold(), [])
            for part in [stretch] if wanted is None else _parts_of(stretch, wanted):
                yield _count(part, reading.units.get(part.channel), file.options.wave_band_hz)


def _parts_of(stretch: Stretch, wanted: list[spans.Span]) -> Iterator[Stretch]:
    bounds = np.array(wanted).reshape(-1, 2)
    for first, last in runs(covering(bounds[:, 0], bounds[:, 1], stretch.time + stretch.interval / 2) >= 0):
        follows_on = stretch.follows_on or first > 0
        yield replace(stretch, time=stretch.time[first:last], values=stretch.values[first:last], follows_on=follows_on)


def _shares_of(window: Window, wanted: list[spans.Span]) -> Iterator[Window]:
    for start, end in wanted:
        start, end = max(start, window.start), min(end, window.end)
        if end > start:
            counts = window.cycles.count * (end - start) / (window.end - window.start)
            yield replace(window, start=start, end=end, cycles=Cycles(window.cycles.range, counts))


def _count(stretch: Stretch, unit: str | None, wave_band_hz: float) -> Window:
    signal = stretch.values
    closed, residue = close_cycles(signal)
    mean, deviation = mean_and_deviation(signal)
    bands = split_bands(signal, stretch.interval, wave_band_hz)
    return Window(
        channel=stretch.channel,
        unit=unit,
        start=float(stretch.time[0]),
        end=stretch.end,
        cycles=histogram(closed),
        residue=residue,
        follows_on=stretch.follows_on,
        jump_limit=stretch.jump_limit,
        interval=stretch.interval,
        mean=mean,
        minimum=float(residue.min()),
        maximum=float(residue.max()),
        deviation=deviation,
        dynamic_deviation=mean_and_deviation(bands.dynamic)[1],
        zero_crossing_period=bands.zero_crossing_period,
        slams=bands.slams,
        dynamic_cycles=_all_cycles(bands.dynamic),
        wave_cycles=_all_cycles(bands.wave),
    )


def _all_cycles(signal: Array) -> Cycles:
    closed, residue = close_cycles(signal)
    return histogram(closed, halves=np.abs(residue[1:] - residue[:-1]))
