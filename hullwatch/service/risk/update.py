"""The second half of an assessment: risk, plans and alerts, for whole classes of sister ships."""

import math
import time
from collections import defaultdict

from pydantic import TypeAdapter

from hullwatch.ingest.report import as_day
from hullwatch.models.units import DAY
from hullwatch.service.alerts.causes import causes_of
from hullwatch.service.alerts.raising import reconcile
from hullwatch.service.alerts.settings import load_rules
from hullwatch.service.database.session import Session
from hullwatch.service.records.book import load_records
from hullwatch.service.risk import plans
from hullwatch.service.risk.basis import Basis
from hullwatch.service.risk.plan_items import plan_items
from hullwatch.service.risk.pooling import Sister, evidence_of, members_of
from hullwatch.service.standings.details import Assessment, load_assessment
from hullwatch.service.standings.storing import save_standings

BASES = TypeAdapter(dict[str, Basis])


def classes_of(session: Session, vessels: list[str]) -> list[list[str]]:
    """The sisters of each class that one of these vessels is in."""
    classes = defaultdict(list)
    for row in session.all("sisters", vessels=vessels):
        classes[row["ship_class"] or (row["vessel_id"],)].append(row["vessel_id"])
    return list(classes.values())


def update_risk(session: Session, names: list[str], assessed: list[str]) -> None:
    """For one class. A sister that was not assessed is left as it is, unless there is something new to learn."""
    for name in names:
        session.lock(f"plan {name}")
    loaded = [found for name in names if (found := _load(session, name))]
    sisters, rules = [ship for _, ship in loaded], load_rules(session)
    evidence = evidence_of(sisters)
    current = {row["vessel_id"] for row in session.all("vessels_that_know", evidence=evidence)} - set(assessed)
    members = members_of(sisters)
    for assessment, ship in loaded:
        if (vessel := ship.definition.vessel).id in current:
            continue
        own, is_live = members[vessel.id], _is_live(session, vessel.id, ship.now)
        if is_live or not session.all("plan_versions", vessel=vessel.id):
            plans.revise(session, vessel, ship.records, plan_items(ship, own), ship.now)
        save_standings(assessment, ship.records, {member.detail.id: member.outlook() for member in own}, evidence)
        if is_live:
            reconcile(session, vessel.id, causes_of(session, rules, ship, own, sisters), ship.now, rules)


def _load(session: Session, vessel: str) -> tuple[Assessment, Sister] | None:
    # Its ledger must not change between the queries that read it.
    session.lock(f"assess {vessel}", shared=True)
    if not (assessment := load_assessment(session, vessel)):
        return None
    definition, now = assessment.ledger.definition, assessment.ledger.until
    bases = BASES.validate_json(session.all("basis", vessel=vessel)[0]["basis"])
    return assessment, Sister(definition, now, bases, load_records(session, vessel, as_day(now)))


def _is_live(session: Session, vessel: str, now: float) -> bool:
    """A look back, or ahead, must not redraft the plan or end and raise alerts."""
    name = f"live as of {vessel}"
    latest = row["value"] if (row := session.one("setting", name=name)) else -math.inf
    if is_live := latest - DAY <= now <= time.time() + DAY:
        session.run("save_setting", name=name, value=repr(max(now, latest)))
    return is_live
