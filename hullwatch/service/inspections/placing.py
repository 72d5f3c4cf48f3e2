"""Says which modelled detail each fracture is at. This is worked out from the fleet file, and never stored."""

from collections.abc import Sequence

from hullwatch.fleet.definition import VesselDefinition
from hullwatch.fleet.matching import Match, match_detail
from hullwatch.fleet.places import Place, read_place
from hullwatch.fleet.records import Finding
from hullwatch.fleet.space_names import first_spellings, parse_space
from hullwatch.fleet.vessel import Detail
from hullwatch.service.memo import Memo
from hullwatch.service.vessels import definition_of
from hullwatch.storage import queries
from hullwatch.storage.queries.imports import VesselRow
from hullwatch.storage.session import Session

_PLACE_KEYS = ("space", "frame", "longitudinal", "side", "member", "x_m", "y_m", "z_m")
_MOST_NAMED = 5


class ShipPlaces:
    """The spaces and details of one definition of a ship."""

    def __init__(self, definition: VesselDefinition) -> None:
        self.definition = definition
        vessel = definition.vessel
        self.spellings = first_spellings(vessel.space_names)
        self._spaces = {parse_space(name) for name in vessel.space_names}
        self._details = {each.id: _place_of(each, each.id, each.name or "") for each in vessel.details}
        self._matches: dict[Place, Match] = {}

    def match(self, finding: Finding) -> Match:
        if (place := _place_of(finding)) not in self._matches:
            self._matches[place] = match_detail(place, self._details, self._spaces)
        return self._matches[place]


_SHIPS: Memo[ShipPlaces] = Memo(200)


def ship_places(session: Session, vessel: str | None) -> dict[str, ShipPlaces]:
    """By vessel: all of them, or the one that is named."""

    def of(row: VesselRow) -> ShipPlaces:
        return _SHIPS.get(row["digest"], lambda: ShipPlaces(definition_of(session, row)))

    return {row["vessel_id"]: of(row) for row in queries.imports.vessels(session, vessel=vessel)}


def _place_of(thing: Detail | Finding, *names: str) -> Place:
    return read_place(**{key: getattr(thing, key) for key in _PLACE_KEYS}, names=names)


def question_about(fracture_id: int, vessel: str, possible: Sequence[str]) -> str:
    named = ", ".join(possible[:_MOST_NAMED])
    if len(possible) > _MOST_NAMED:
        named += f" and {len(possible) - _MOST_NAMED} more"
    where = f"the detail {named}" if len(possible) == 1 else f"one of the details {named}"
    return f"Is fracture {fracture_id} on {vessel} at {where}?"


HOW_TO_ANSWER = "Until you answer, such a fracture and its repair count for no detail. Answer on the fracture's page."
