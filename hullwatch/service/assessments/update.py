"""The second half of an assessment: risk, decisions, plans and alerts, for whole series of sister ships."""

import json
import math
import time
from collections import defaultdict
from collections.abc import Mapping

from hullwatch.models.days import as_day
from hullwatch.models.reliability.detail_risk import DetailRisk
from hullwatch.models.units import DAY
from hullwatch.service.alerts.raising import update_alerts
from hullwatch.service.alerts.rule import Situation
from hullwatch.service.alerts.settings import load_rules
from hullwatch.service.assessments.details import Assessment, load_assessment
from hullwatch.service.assessments.storing import save_statuses
from hullwatch.service.inspections.records import load_records
from hullwatch.service.plans import versions
from hullwatch.service.plans.advice import advice_for, as_planned
from hullwatch.service.plans.items import plan_items
from hullwatch.service.risk.histories import HISTORIES
from hullwatch.service.risk.rescaling import Rescaler
from hullwatch.service.risk.series import Sister, risks_of_series, shared_evidence
from hullwatch.storage import queries
from hullwatch.storage.session import Session


def classes_of(session: Session, vessels: list[str]) -> list[list[str]]:
    """The sisters of each series that one of these vessels is in."""
    classes = defaultdict(list)
    for row in queries.plans.sisters(session, vessels=vessels):
        classes[row["ship_class"] or (row["vessel_id"],)].append(row["vessel_id"])
    return list(classes.values())


def update_risk(session: Session, names: list[str], assessed: list[str]) -> None:
    """For one series. A sister that was not assessed is left as it is, unless there is something new to learn."""
    for name in names:
        session.lock(f"plan {name}")
    loaded = [found for name in names if (found := _load(session, name))]
    sisters = [ship for _, ship in loaded]
    evidence = shared_evidence(sisters)
    current = set(queries.assessments.vessels_up_to_date(session, evidence=evidence)) - set(assessed)
    risks = risks_of_series(sisters)
    for assessment, ship in loaded:
        if (vessel := ship.definition.vessel.id) not in current:
            _update_ship(assessment, ship, risks[vessel], sisters, evidence)


def _update_ship(
    assessment: Assessment, ship: Sister, risks: Mapping[str, DetailRisk], sisters: list[Sister], evidence: str
) -> None:
    session, vessel, damage = assessment.session, ship.definition.vessel, assessment.damage_so_far(ship.now)
    approved = versions.current_plans(session, vessel, ship.records).get("approved")
    advice = advice_for(ship, damage, risks, sisters, approved.open_items if approved else [])
    decisions, is_live = advice.decisions, _is_live(session, vessel.id, ship.now)
    if is_live or not queries.plans.plan_versions(session, vessel=vessel.id):
        items = plan_items(advice.tasks, vessel, ship.records, ship.today)
        decisions = as_planned(decisions, versions.revise(session, vessel, ship.records, items, ship.now))
    save_statuses(assessment, ship, damage, risks, decisions, evidence)
    if is_live:
        rules = load_rules(session)
        update_alerts(Situation(session, rules, ship, risks, decisions, sisters), rules)


def _load(session: Session, vessel: str) -> tuple[Assessment, Sister] | None:
    # Its ledger must not change between the queries that read it.
    session.lock(f"assess {vessel}", shared=True)
    if not (assessment := load_assessment(session, vessel)):
        return None
    if (stored := queries.plans.histories(session, vessel=vessel)["basis"]) is None:
        return None  # Its assessment after an upgrade has failed.
    ledger = assessment.ledger
    records = load_records(session, vessel, as_day(ledger.until))
    return assessment, Sister(
        ledger.definition, ledger.until, HISTORIES.validate_json(stored), records, Rescaler(session, ledger)
    )


def _is_live(session: Session, vessel: str, now: float) -> bool:
    """A look back, or ahead, must not redraft the plan or end and raise alerts."""
    name = f"live as of {vessel}"
    latest = queries.alerts.setting(session, name=name) or -math.inf
    if is_live := latest - DAY <= now <= time.time() + DAY:
        queries.alerts.save_setting(session, name=name, value=json.dumps(max(now, latest)))
    return is_live
