"""A vessel's records as they now stand, and what follows from them."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from operator import itemgetter
from typing import Literal

from hullwatch.ingest.fleet.upkeep import Renewal, Upkeep
from hullwatch.ingest.records.schema import Fracture, Inspection, Repair
from hullwatch.service.database.session import Session

FractureState = Literal["found", "assessed", "repaired", "verified"]


@dataclass(frozen=True)
class Records:
    """By id, oldest first."""

    inspections: dict[int, Inspection] = field(default_factory=dict)
    fractures: dict[int, Fracture] = field(default_factory=dict)
    repairs: dict[int, Repair] = field(default_factory=dict)

    def detail_of(self, repair: Repair) -> str | None:
        fracture = self.fractures.get(repair.fracture or 0)
        return repair.detail or (fracture.detail if fracture else None)

    def repair_of(self, fracture_id: int) -> Repair | None:
        """Its own, or a later renewal of its whole detail. A drilled tip is none."""
        fracture = self.fractures[fracture_id]
        mending = [*self._mending.get(fracture_id, []), *self._mending.get((fracture.vessel, fracture.detail), [])]
        return next((repair for _, repair in sorted(mending, key=itemgetter(0)) if repair.date >= fracture.date), None)

    @cached_property
    def _mending(self) -> dict[object, list[tuple[int, Repair]]]:
        """Repairs with their order, by the fracture's id and by the (vessel, detail) that they renew as a whole."""
        found: dict[object, list[tuple[int, Repair]]] = defaultdict(list)
        for order, repair in enumerate(each for each in self.repairs.values() if each.kind != "drilled"):
            found[repair.fracture].append((order, repair))
            if (repair.fracture is None or repair.kind != "weld") and (detail := self.detail_of(repair)):
                found[repair.vessel, detail].append((order, repair))
        return dict(found)

    def state_of(self, fracture_id: int) -> FractureState:
        fracture = self.fractures[fracture_id]
        if self.repair_of(fracture_id):
            return "verified" if fracture.verified_on else "repaired"
        return "assessed" if fracture.assessed_on else "found"

    @cached_property
    def open_fractures(self) -> dict[int, Fracture]:
        return {key: each for key, each in self.fractures.items() if not self.repair_of(key)}

    def upkeep(self) -> dict[str, Upkeep]:
        """By detail: what changes its ledger."""
        found: dict[str, Upkeep] = {}
        for repair in self.repairs.values():
            if repair.kind != "drilled" and (detail := self.detail_of(repair)):
                renewal = Renewal(date=repair.date, kind=repair.kind, sn_curve=repair.sn_curve, scf=repair.scf)
                found.setdefault(detail, Upkeep()).renewals.append(renewal)
        for inspection in self.inspections.values():
            for detail, thickness in inspection.thickness_mm.items():
                found.setdefault(detail, Upkeep()).thickness_mm[inspection.date] = thickness
        return found


def load_records(session: Session, vessel: str | None, until: date = date.max) -> Records:
    records = Records()
    for row in session.all("records", vessel=vessel):
        if date.fromisoformat(row["body"]["date"]) > until:
            continue
        if row["kind"] == "inspection":
            records.inspections[row["id"]] = Inspection.model_validate(row["body"])
        elif row["kind"] == "fracture":
            records.fractures[row["id"]] = Fracture.model_validate(row["body"])
        else:
            records.repairs[row["id"]] = Repair.model_validate(row["body"])
    return records
