"""The fleet as it is defined now."""

from collections.abc import Iterable

import numpy as np

from hullwatch.errors import NotFoundError, suggest
from hullwatch.ingest.fleet.definition import BuiltDetail, VesselDefinition
from hullwatch.models.response.rao import RAO
from hullwatch.service.database.packing import unpack_floats
from hullwatch.service.database.session import Session


def definitions(session: Session, vessel: str | None = None) -> dict[str, VesselDefinition]:
    """All of them, or the one that is named."""
    rows = session.all("vessels", vessel=vessel and vessel_ids(session, vessel)[0])
    return {row["vessel_id"]: VesselDefinition.model_validate(row["definition"]) for row in rows}


def vessel_ids(session: Session, vessel: str | None = None) -> list[str]:
    known = [row["vessel_id"] for row in session.all("vessel_ids")]
    if vessel is not None and vessel not in known:
        raise unknown_vessel(vessel, known)
    return known if vessel is None else [vessel]


def unknown_vessel(vessel: str, known: Iterable[str]) -> NotFoundError:
    known = list(known)
    return NotFoundError(
        f"There is no vessel {vessel}. {suggest(vessel, known) if known else 'Import the fleet file first.'}"
    )


def build_details(session: Session, definition: VesselDefinition) -> dict[str, BuiltDetail]:
    digests, stored = dict(definition.raos), {}
    for row in session.all("raos", digests=sorted(set(digests.values()))):
        speed, heading, omega = (np.array(row[axis]) for axis in ("speed_m_s", "heading_deg", "omega_rad_s"))
        shape = len(speed), len(heading), len(omega)
        phase = unpack_floats(row["phase_deg"]).reshape(shape) if row["phase_deg"] else None
        stored[row["digest"]] = RAO(speed, heading, omega, unpack_floats(row["amplitude"]).reshape(shape), phase)
    return {
        detail.id: definition.build(detail, lambda source: stored[digests[source]])
        for detail in definition.vessel.details
    }
