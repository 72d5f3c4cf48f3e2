"""Stores how a vessel and its details stand, so that a page has only to read it."""

from collections import Counter
from dataclasses import replace

from pydantic_core import to_json

from hullwatch.ingest.report import as_datetime, as_day
from hullwatch.models.planning.flags import FLAGS
from hullwatch.models.units import HOUR, YEAR, Array
from hullwatch.service.database.packing import pack_floats
from hullwatch.service.records.book import Records
from hullwatch.service.records.keeping import fracture_records
from hullwatch.service.risk.outlook import Risk
from hullwatch.service.risk.plan_items import ship_surveys
from hullwatch.service.risk.plans import Plan, current_plans
from hullwatch.service.standings.details import Assessment, DetailStatus, urgency
from hullwatch.service.standings.summary import VesselSummary, Work

_TYPES = (
    {"vessel_id": "text", "detail_id": "text", "rank": "int4", "flag": "text", "name": "text", "space": "text"}
    | dict.fromkeys(("cdr", "allowable_cdr", "years_left", "risk_to_target", "assumed_share"), "float8")
    # On the wire, json is its text.
    | {"status": "text", "forecast": "bytea"}
)


def save_standings(
    assessment: Assessment, records: Records, outlooks: dict[str, tuple[Risk, Array]], evidence: str
) -> None:
    session, vessel = assessment.session, assessment.ledger.definition.vessel
    # Whether figures are stale, or a later assessment has failed, is added when they are read.
    as_assessed, risks = replace(assessment, is_stale=False, failure=None), {k: v[0] for k, v in outlooks.items()}
    statuses = sorted(as_assessed.statuses(risks=risks), key=urgency)
    plans = current_plans(session, vessel, records)
    newest = plans.get("draft") or plans.get("approved")
    renewals = {
        i.detail: i.by for i in (newest.open_items if newest else []) if i.action == "repair" and not i.fracture
    }
    for row in statuses:
        if row.detail in renewals:
            row.reason += f" The plan has it renewed by {renewals[row.detail]}, as no inspection would hold the risk."
    rows = (
        (
            *(vessel.id, row.detail, rank, row.flag, row.name, row.space),
            *(row.cdr, row.allowable_cdr, row.remaining_life_years, row.risk_to_target, row.assumed_share),
            *(row.model_dump_json(), pack_floats(outlooks[row.detail][1])),
        )
        for rank, row in enumerate(statuses)
    )
    session.run("forget_detail_standings", vessel=vessel.id)
    session.copy_rows("detail_standings", _TYPES, rows)
    for plan in plans.values():
        closed_by = [item.closed_by for item in plan.items]
        session.run("close_plan_items", vessel=vessel.id, version=plan.version, closed_by=closed_by)
    session.run(
        "save_vessel_standing",
        vessel=vessel.id,
        evidence=evidence,
        summary=_summary(assessment, statuses, records, newest).model_dump_json(),
        fractures=to_json(fracture_records(records, {vessel.id: vessel.ship_class})).decode(),
    )


def _summary(assessment: Assessment, rows: list[DetailStatus], records: Records, plan: Plan | None) -> VesselSummary:
    session, definition, now = assessment.session, assessment.ledger.definition, assessment.ledger.until
    vessel, counts = definition.vessel, Counter(row.flag for row in rows)
    last_fix = session.all("logged_time", vessel=vessel.id)[0]["end"]
    strain = [session.all("last_strain", vessel=vessel.id, gauge=each.id)[0]["end"] for each in vessel.gauges]
    start = max((now - YEAR) // HOUR * HOUR, definition.delivered)
    known = session.all("known_time", vessel=vessel.id, start=start, end=now)[0]["seconds"]
    ranks = {row.detail: rank for rank, row in enumerate(rows)}
    work = sorted(
        (item for item in (plan.open_items if plan else []) if item.detail or item.fracture),
        key=lambda item: (item.by, ranks.get(item.detail or "", -1)),
    )
    return VesselSummary.of(
        vessel,
        as_of=as_datetime(now),
        flags={flag: counts[flag] for flag in FLAGS},
        worst=rows[0],
        open_fractures=len(records.open_fractures),
        next_survey=ship_surveys(vessel, as_day(now))[0],
        next_work=Work(by=work[0].by, what=work[0].what, when=work[0].when) if work else None,
        last_fix=None if last_fix is None else as_datetime(last_fix),
        last_strain=max(filter(None, strain), default=None),
        gauges=len(vessel.gauges),
        known_share=known / (now - start) if now > start else None,
    )
