"""What a reader of a detail's figures should know about how they came about."""

import numpy as np

from hullwatch.models.units import KNOT
from hullwatch.service.database.session import Session
from hullwatch.service.ledger.book import Ledger

_SPEED_SLACK = 1 * KNOT


def notes_by_detail(session: Session, ledger: Ledger) -> dict[str, list[str]]:
    rows = session.all("hours_by_speed", vessel=ledger.definition.vessel.id)
    speed, hours = (np.array([row[key] for row in rows], float) for key in ("speed", "hours"))
    shared = []
    if (estimated := sum(row["estimated_hours"] for row in rows)) >= 1:
        shared.append(f"For {estimated:,.0f} h at sea the track is estimated from port calls.")
    notes = {}
    for detail, built in ledger.built.items():
        notes[detail] = [*built.notes, *shared]
        low, high = (max(rao.speed[0] for rao in built.model.raos), min(rao.speed[-1] for rao in built.model.raos))
        if (outside := hours[(speed < low - _SPEED_SLACK) | (speed > high + _SPEED_SLACK)].sum()) >= 1:
            speeds = f"{low / KNOT:.0f} kn" if low >= high else f"{low / KNOT:.0f} to {high / KNOT:.0f} kn"
            notes[detail].append(f"The RAO is for {speeds}. For {outside:,.0f} h at other speeds the nearest was used.")
    return notes
