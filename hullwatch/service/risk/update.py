"""The second half of an assessment: risk, plans and alerts, for whole classes of sister ships."""

import math
import time
from collections import defaultdict

from pydantic import TypeAdapter

from hullwatch.ingest.fleet.definition import VesselDefinition
from hullwatch.ingest.report import as_datetime, as_day
from hullwatch.models.units import DAY
from hullwatch.service.alerts.causes import causes_of
from hullwatch.service.alerts.raising import announce, reconcile
from hullwatch.service.alerts.settings import load_rules
from hullwatch.service.database.session import Session
from hullwatch.service.records.book import load_records
from hullwatch.service.risk import plans
from hullwatch.service.risk.basis import Basis
from hullwatch.service.risk.outlook import OUTLOOKS
from hullwatch.service.risk.plan_items import plan_items
from hullwatch.service.risk.pooling import Sister, members_of

BASES = TypeAdapter(dict[str, Basis])


def update_risk(session: Session, vessels: list[str]) -> None:
    """One transaction holds the alerts and the messages about them, so neither is without the other."""
    session.lock("risk")
    classes, rules, raised = defaultdict(list), load_rules(session), []
    for row in session.all("bases", vessels=vessels):
        definition, now = VesselDefinition.model_validate(row["definition"]), row["assessed_until"].timestamp()
        ship = Sister(
            definition, now, BASES.validate_python(row["basis"]), load_records(session, row["vessel_id"], as_day(now))
        )
        classes[definition.vessel.ship_class or (row["vessel_id"],)].append(ship)
    for sisters in classes.values():
        members = members_of(sisters)
        for ship in sisters:
            vessel = ship.definition.vessel
            own = members[vessel.id]
            details = OUTLOOKS.dump_json({member.detail.id: member.outlook() for member in own}).decode()
            session.run("save_outlooks", vessel=vessel.id, as_of=as_datetime(ship.now), details=details)
            is_live = _is_live(session, vessel.id, ship.now)
            if is_live or not session.all("plan_versions", vessel=vessel.id):
                plans.revise(session, vessel, ship.records, plan_items(ship, own), ship.now)
            if is_live:
                raised += reconcile(session, vessel.id, causes_of(session, rules, ship, own, sisters), ship.now, rules)
    session.run("end_alerts_of_removed_vessels")
    announce(session, raised, rules)


def _is_live(session: Session, vessel: str, now: float) -> bool:
    """A look back, or ahead, must not redraft the plan or end and raise alerts."""
    name = f"live as of {vessel}"
    latest = row["value"] if (row := session.one("setting", name=name)) else -math.inf
    if is_live := latest - DAY <= now <= time.time() + DAY:
        session.run("save_setting", name=name, value=repr(max(now, latest)))
    return is_live
