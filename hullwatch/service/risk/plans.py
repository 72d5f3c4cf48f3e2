"""Versions of a ship's plan. New data makes a draft; an approved plan never changes."""

from datetime import datetime
from typing import Literal

from psycopg.types.json import Json
from pydantic import BaseModel, TypeAdapter

from hullwatch.errors import InputError, NotFoundError
from hullwatch.ingest.fleet.schema import Vessel
from hullwatch.ingest.report import as_datetime, as_day
from hullwatch.service.database.session import Row, Session
from hullwatch.service.records.book import Records, load_records
from hullwatch.service.records.keeping import checked_name
from hullwatch.service.risk.plan_items import PlanItem
from hullwatch.service.store import Store
from hullwatch.service.vessels import definitions

_ITEMS = TypeAdapter(list[PlanItem])


class PlanVersion(BaseModel):
    version: int
    state: Literal["draft", "approved", "superseded"]
    as_of: datetime
    approved_at: datetime | None
    approved_by: str | None


class Plan(PlanVersion):
    vessel: str
    changes: list[str]
    """Against the plan that was approved when this one was drafted."""
    hours: float
    """Of the items that are still open."""
    items: list[PlanItem]

    @property
    def open_items(self) -> list[PlanItem]:
        return [item for item in self.items if item.closed_by is None]


def _plan(row: Row, vessel: Vessel, records: Records) -> Plan:
    space_of, items = {each.id: each.space for each in vessel.details}, _ITEMS.validate_python(row["items"])
    for item in items:
        item.closed_by = item.closer(records, space_of)
    return Plan(
        **row | {"items": items}, vessel=vessel.id, hours=sum(item.hours for item in items if not item.closed_by)
    )


def current_plans(session: Session, vessel: Vessel, records: Records) -> dict[str, Plan]:
    """By state: the draft and the approved one, where there are such."""
    return {row["state"]: _plan(row, vessel, records) for row in session.all("plans", vessel=vessel.id, version=None)}


def revise(session: Session, vessel: Vessel, records: Records, items: list[PlanItem], now: float) -> None:
    plans = current_plans(session, vessel, records)
    # Class work that was approved and missed does not go away with its window.
    approved = plans["approved"].open_items if "approved" in plans else []
    items = [
        item for item in approved if item.class_required and item.action != "open" and item.window_end < as_day(now)
    ] + items
    changes = _changes(approved, items) if "approved" in plans else []
    draft, is_wanted = plans.get("draft"), bool(changes) or "approved" not in plans
    if draft and is_wanted and not _changes(draft.open_items, items):
        return
    session.run("supersede_plan", vessel=vessel.id, state="draft")
    if is_wanted:
        body = _ITEMS.dump_json(items).decode()
        session.run("add_draft", vessel=vessel.id, as_of=as_datetime(now), items=body, changes=Json(changes))


def _changes(old: list[PlanItem], new: list[PlanItem]) -> list[str]:
    """A date that is put off within its window is no change, nor is one under a month sooner, but for a fracture."""
    before, after = (
        {(item.what, item.when, item.class_required, item.fracture): item for item in items if item.action != "open"}
        for items in (old, new)
    )
    dropped, lines = [item for key, item in before.items() if key not in after], []
    for key, item in after.items():
        if was := before.get(key):
            lines += [f"Changed: {item.what} {item.when} by {item.method}, not {was.method}."] * (
                was.method != item.method
            )
            lines += [f"Sooner: {item.what} by {item.by}, not {was.by}."] * (
                (was.by - item.by).days > (0 if item.fracture else 30)
            )
        elif was := next(
            (each for each in dropped if each.what == item.what and not (each.class_required or item.class_required)),
            None,
        ):
            dropped.remove(was)
            lines.append(f"Moved: {item.what} {item.when}, not {was.when}. {item.reason}")
        else:
            lines.append(f"Added: {item.what} {item.when}. {item.reason}")
    return lines + [f"Dropped: {item.what} {item.when}." for item in dropped]


def get_plan(store: Store, vessel: str, *, version: int | None = None, approved: bool = False) -> Plan:
    """The newest by default."""
    with store.reading() as session:
        own = definitions(session, vessel)[vessel].vessel
        rows = [
            row
            for row in session.all("plans", vessel=vessel, version=version)
            if row["state"] == "approved" or not approved
        ]
        if not rows:
            which = (
                "approved plan" if approved else f"plan {version}" if version else "plan yet. Run `hullwatch assess`"
            )
            raise NotFoundError(f"{vessel} has no {which}.")
        return _plan(rows[0], own, load_records(session, vessel))


def plan_versions(store: Store, vessel: str) -> list[PlanVersion]:
    with store.reading() as session:
        definitions(session, vessel)
        return [PlanVersion(**row) for row in session.all("plan_versions", vessel=vessel)]


def approve_plan(store: Store, vessel: str, version: int, *, by: str) -> Plan:
    """By its version, so that nobody approves a draft that they have not seen."""
    with store.writing() as session:
        definitions(session, vessel)
        session.lock(f"plan {vessel}")
        states = {row["version"]: row["state"] for row in session.all("plan_versions", vessel=vessel)}
        if version not in states:
            raise NotFoundError(f"{vessel} has no plan {version}.")
        if states[version] == "superseded":
            raise InputError(f"Plan {version} of {vessel} is superseded. Look at the newest, and approve that.")
        if states[version] == "draft":
            session.run("supersede_plan", vessel=vessel, state="approved")
            session.run("approve_plan", vessel=vessel, version=version, by=checked_name(by))
    return get_plan(store, vessel, version=version)
