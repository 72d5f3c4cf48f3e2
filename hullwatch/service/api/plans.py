"""Routes for risk, plans and alerts."""

from typing import Annotated, Any, Literal
from uuid import UUID

from fastapi import APIRouter, Query, Request, Response

from hullwatch.service.alerts import delivery, raising, settings
from hullwatch.service.api.context import StoreOf, assess_soon
from hullwatch.service.risk import plan_export, plans
from hullwatch.service.risk.forecasts import list_outlooks
from hullwatch.service.risk.outlook import Outlook

router = APIRouter(tags=["risk, plans and alerts"])
Version = Annotated[int, Query(ge=1, le=2**31 - 1)]


@router.get("/risk")
def risk(store: StoreOf, vessel: str | None = None, detail: str | None = None) -> list[Outlook]:
    """Calibration, forecast and crack risk, highest first."""
    return list_outlooks(store, vessel=vessel, detail=detail)


@router.get("/vessels/{vessel}/plan", response_model=plans.Plan)
def plan(
    store: StoreOf,
    vessel: str,
    version: Annotated[int | None, Query(ge=1, le=2**31 - 1)] = None,
    approved: bool = False,
    format: Literal["json", "csv", "xlsx", "ics"] = "json",
) -> Any:
    """The newest, unless `version` or `approved` is given."""
    found = plans.get_plan(store, vessel, version=version, approved=approved)
    if format == "json":
        return found
    headers = {"Content-Disposition": f'attachment; filename="plan-{found.version}.{format}"'}
    return Response(plan_export.export_plan(found, format), 200, headers, plan_export.MEDIA_TYPES[format])


@router.get("/vessels/{vessel}/plan/versions")
def versions(store: StoreOf, vessel: str) -> list[plans.PlanVersion]:
    return plans.plan_versions(store, vessel)


@router.post("/vessels/{vessel}/plan/approve")
def approve(store: StoreOf, vessel: str, version: Version, by: str) -> plans.Plan:
    return plans.approve_plan(store, vessel, version, by=by)


@router.get("/alerts")
def alerts(
    store: StoreOf,
    vessel: str | None = None,
    resolved: bool = False,
    limit: Annotated[int, Query(ge=1, le=100_000)] = 1000,
) -> list[raising.Alert]:
    return raising.list_alerts(store, vessel=vessel, resolved=resolved, limit=limit)


@router.get("/alerts/undelivered")
def undelivered(store: StoreOf) -> list[delivery.Undelivered]:
    return delivery.undelivered(store)


@router.get("/alerts/rules")
def rules(store: StoreOf) -> settings.Rules:
    with store.reading() as session:
        return settings.load_rules(session)


@router.put("/alerts/rules")
def set_rules(request: Request, store: StoreOf, rules: settings.Rules) -> settings.Rules:
    with store.writing() as session:
        settings.save_rules(session, rules)
    assess_soon(request)
    return rules


@router.post("/alerts/{alert}/acknowledge")
def acknowledge(store: StoreOf, alert: UUID, by: str) -> raising.Alert:
    return raising.set_alert_state(store, alert, "acknowledged", by=by)


@router.post("/alerts/{alert}/resolve")
def resolve(store: StoreOf, alert: UUID, by: str) -> raising.Alert:
    return raising.set_alert_state(store, alert, "resolved", by=by)
