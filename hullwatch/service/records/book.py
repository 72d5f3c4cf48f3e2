"""A vessel's records as they now stand, and what follows from them."""

from dataclasses import dataclass, field
from datetime import date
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
        for repair in self.repairs.values():
            is_whole = repair.fracture is None or repair.kind in ("renewal", "redesign")
            of_detail = fracture.detail and (repair.vessel, self.detail_of(repair)) == (
                fracture.vessel,
                fracture.detail,
            )
            if (
                repair.kind != "drilled"
                and repair.date >= fracture.date
                and (repair.fracture == fracture_id or (is_whole and of_detail))
            ):
                return repair
        return None

    def state_of(self, fracture_id: int) -> FractureState:
        fracture = self.fractures[fracture_id]
        if self.repair_of(fracture_id):
            return "verified" if fracture.verified_on else "repaired"
        return "assessed" if fracture.assessed_on else "found"

    @property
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
