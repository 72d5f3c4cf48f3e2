"""Fractures counted by place and by year, stacked by size class: Figures 1 to 4 of Sucharski and Cheung (1993)."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil
from typing import get_args

from hullwatch.dashboards.figures import count_text, size_text
from hullwatch.dashboards.rendering import TEMPLATES
from hullwatch.fleet.records import SizeClass
from hullwatch.service.inspections.summary import Bin, Distribution, FractureSummary

# Darker is larger.
SIZE_COLOURS = dict(
    zip(
        (*get_args(SizeClass), "unknown"),
        ("#c3dcee", "#8dbbdc", "#5596c4", "#2b6c9e", "#14425f", "#1a1016", "#d9d4c8"),
        strict=True,
    )
)
# Title, axis, and the words for one bin.
_CHARTS: dict[str, tuple[str, str, Callable[[Bin], str]]] = {
    "transverse": (
        "Across the ship",
        "Metres to port of the centreline (starboard is negative)",
        lambda b: f"{b.start:g} to {b.end:g} m to port",
    ),
    "vertical": ("By height", "Metres above base", lambda b: f"{b.start:g} to {b.end:g} m above base"),
    "lengthwise": ("Along the ship", "Metres from aft", lambda b: f"{b.start:g} to {b.end:g} m from aft"),
    "by_frame": ("By frame", "Frame number", lambda b: f"frame {b.start:g}"),
    "by_year": ("By year found", "Year", lambda b: f"found in {b.start:g}"),
}
_WIDTH, _HEIGHT, _LEFT, _BOTTOM, _TOP = 420, 190, 44, 40, 10


@dataclass(frozen=True)
class Bars:
    name: str
    title: str
    svg: str
    unplaced: int


def bin_words(name: str, chosen: Bin) -> str:
    return _CHARTS[name][2](chosen)


def draw_distributions(summary: FractureSummary, link: Callable[[str, Bin], str] | None = None) -> list[Bars]:
    """Those that have a fracture in them."""
    found: dict[str, Distribution] = {name: getattr(summary, name) for name in _CHARTS}
    return [
        Bars(name, _CHARTS[name][0], _svg(name, each, link), each.unplaced) for name, each in found.items() if each.bins
    ]


def _svg(name: str, distribution: Distribution, link: Callable[[str, Bin], str] | None) -> str:
    bins, (title, axis, describe) = distribution.bins, _CHARTS[name]
    width = bins[0].end - bins[0].start
    spare = width * max(1, ceil((8 - (bins[-1].end - bins[0].start) / width) / 2))
    low, high = bins[0].start - spare, bins[-1].end + spare
    if name == "transverse":
        low, high = -max(-low, high), max(-low, high)
    count_step = _step(max(len(each.fractures) for each in bins) / 4)
    top = ceil(max(len(each.fractures) for each in bins) / count_step) * count_step

    def x(value: float) -> float:
        return round(_LEFT + (value - low) / (high - low) * (_WIDTH - _LEFT - 12), 1)

    def y(count: float) -> float:
        return round(_HEIGHT - _BOTTOM - count / top * (_HEIGHT - _BOTTOM - _TOP), 1)

    bars = []
    for each in bins:
        parts, below = [], 0
        for size in (size for size in SIZE_COLOURS if size in each.by_size):
            above = below + each.by_size[size]
            parts.append((y(above), round(y(below) - y(above), 1), SIZE_COLOURS[size]))
            below = above
        sizes = ", ".join(f"{count} {size_text(size)}" for size, count in each.by_size.items())
        words = f"{count_text(len(each.fractures), 'fracture')}, {describe(each)}: {sizes}"
        bars.append(
            (x(each.start), max(round(x(each.end) - x(each.start), 1), 2), parts, words, link and link(name, each))
        )
    step, middle = _step((high - low) / 7), width / 2 * name.startswith("by_")
    ticks = [(x(value + middle), str(value)) for value in range(ceil(low / step) * step, ceil(high), step)]
    levels = [(y(count), count) for count in range(0, top + 1, count_step)]
    frame = {"width": _WIDTH, "height": _HEIGHT, "left": _LEFT, "base": y(0), "title": title, "axis": axis}
    return TEMPLATES.get_template("drawings/bars.svg").render(
        is_live=bool(link), bars=bars, ticks=ticks, levels=levels, **frame
    )


def _step(least: float) -> int:
    return next(step * 10**power for power in range(400) for step in (1, 2, 5) if step * 10**power >= least)
