"""Where and when a class of ships has cracked, as in Figures 1 to 4 of Sucharski and Cheung (1993)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from datetime import date
from statistics import median
from typing import Any, TypeVar

from pydantic import BaseModel

from hullwatch.fleet.places import read_frame
from hullwatch.service.inspections.editing import FractureRecord, list_fractures
from hullwatch.storage.store import Store

Key = TypeVar("Key", bound=Hashable)
_LEAST_CLUSTER = 3


class Bin(BaseModel):
    start: float
    end: float
    by_size: dict[str, int]
    fractures: list[int]


class Distribution(BaseModel):
    bins: list[Bin]
    unplaced: int
    """Fractures that do not have this coordinate."""


class Site(BaseModel):
    ship_class: str | None
    place: str
    vessels: list[str]
    first: date
    last: date
    fractures: list[int]


class Proposal(Site):
    detail: dict[str, Any]
    """Keys for the fleet file. It still needs an S-N curve and a response."""


class FractureSummary(BaseModel):
    count: int
    transverse: Distribution
    vertical: Distribution
    lengthwise: Distribution
    by_frame: Distribution
    by_year: Distribution
    repeat_sites: list[Site]
    proposed_details: list[Proposal]


def summarise_fractures(store: Store, *, vessel: str | None = None, ship_class: str | None = None) -> FractureSummary:
    return summarise(list_fractures(store, vessel=vessel, ship_class=ship_class))


def summarise(found: list[FractureRecord]) -> FractureSummary:
    sites = _grouped(found, lambda each: (each.ship_class or each.vessel, _place(each).casefold()))
    clusters = _grouped(
        [each for each in found if not each.detail and _line(each)],
        lambda each: (each.ship_class or each.vessel, _line(each).casefold()),
    )
    return FractureSummary(
        count=len(found),
        transverse=_distribution(found, _across, 2),
        vertical=_distribution(found, lambda each: each.z_m, 2),
        lengthwise=_distribution(found, lambda each: each.x_m, 10),
        by_frame=_distribution(found, _frame, 1),
        by_year=_distribution(found, lambda each: each.date.year, 1),
        repeat_sites=[
            Site(**_site(own, _place(own[0]))) for own in sites.values() if len(own) > 1 and _is_exact(own[0])
        ],
        proposed_details=[
            Proposal(**_site(own, _line(own[0])), detail=_detail(own, line))
            for (_, line), own in clusters.items()
            if len(own) >= _LEAST_CLUSTER
        ],
    )


def _grouped(found: list[FractureRecord], key: Callable[[FractureRecord], Key]) -> dict[Key, list[FractureRecord]]:
    """Largest first."""
    groups = defaultdict(list)
    for each in found:
        groups[key(each)].append(each)
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


def _distribution(
    found: list[FractureRecord], value: Callable[[FractureRecord], float | None], width: float
) -> Distribution:
    def bin_start(fracture: FractureRecord) -> float | None:
        at = value(fracture)
        return None if at is None else at // width * width

    groups = _grouped(found, bin_start)
    bins = [
        Bin(
            start=start,
            end=start + width,
            by_size=Counter(each.size or "unknown" for each in own),
            fractures=[each.id for each in own],
        )
        for start, own in groups.items()
        if start is not None
    ]
    return Distribution(bins=sorted(bins, key=lambda each: each.start), unplaced=len(groups.get(None, [])))


def _across(fracture: FractureRecord) -> float | None:
    """Old lists give the distance from the centreline beside the side."""
    if fracture.y_m is None:
        return 0 if fracture.side == "centre" else None
    return -abs(fracture.y_m) if fracture.side == "starboard" else fracture.y_m


def _frame(fracture: FractureRecord) -> float | None:
    return read_frame(fracture.frame).number if fracture.frame else None


def _is_exact(fracture: FractureRecord) -> bool:
    return bool(fracture.detail or (fracture.frame and (fracture.longitudinal or fracture.member)))


def _place(fracture: FractureRecord) -> str:
    words = (
        fracture.space,
        fracture.frame and f"frame {fracture.frame}",
        fracture.longitudinal,
        fracture.member,
        fracture.side,
    )
    return fracture.detail or ", ".join(filter(None, words))


def _line(fracture: FractureRecord) -> str:
    """Like places along the ship and on both sides: a member on one longitudinal, or at one height."""
    level = fracture.longitudinal or (None if fracture.z_m is None else f"{round(fracture.z_m / 2) * 2} m above base")
    return ", ".join(filter(None, (fracture.member, level or fracture.space))) if level or fracture.member else ""


def _site(own: list[FractureRecord], place: str) -> dict[str, Any]:
    span = {"first": own[0].date, "last": own[-1].date, "fractures": [each.id for each in own]}
    return {"ship_class": own[0].ship_class, "place": place, "vessels": sorted({each.vessel for each in own})} | span


def _detail(own: list[FractureRecord], line: str) -> dict[str, Any]:
    keys: dict[str, Any] = {"id": "-".join(line.replace(",", " ").replace("/", " ").split())[:100]}
    for key in ("space", "member", "frame", "longitudinal", "side", "x_m", "z_m"):
        values = [getattr(each, key) for each in own if getattr(each, key) is not None]
        if values:
            keys[key] = median(values) if key.endswith("_m") else Counter(values).most_common(1)[0][0]
    return keys
