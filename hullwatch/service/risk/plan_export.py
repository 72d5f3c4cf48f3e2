"""A plan as a spreadsheet or a calendar."""

from collections import defaultdict
from datetime import timedelta
from hashlib import sha256
from typing import Literal

from hullwatch.service import spreadsheets
from hullwatch.service.risk.plan_items import PlanItem
from hullwatch.service.risk.plans import Plan

PlanFormat = Literal["csv", "xlsx", "ics"]
_COLUMNS = [name for name in PlanItem.model_fields if name != "newest_record"]
MEDIA_TYPES = spreadsheets.MEDIA_TYPES | {"ics": "text/calendar"}


def export_plan(plan: Plan, form: PlanFormat) -> bytes:
    return _calendar(plan) if form == "ics" else spreadsheets.as_sheet(_COLUMNS, plan.items, form)


def _calendar(plan: Plan) -> bytes:
    """An all-day event for each space and survey, on its first deadline. A later version replaces it."""
    from icalendar import Calendar, Event

    calendar, visits = Calendar(), defaultdict(list)
    calendar.add("prodid", "-//Hullwatch//Plan//EN")
    calendar.add("version", "2.0")
    for item in plan.open_items:
        visits[item.space, item.when].append(item)
    for (space, when), items in visits.items():
        event, day = Event(), min(item.by for item in items)
        lines = [f"{item.what}{f' by {item.method}' if item.method else ''}: {item.reason}" for item in items]
        fields = {
            "uid": sha256(repr((plan.vessel, space, when)).encode()).hexdigest()[:32] + "@hullwatch",
            "sequence": plan.version,
            "dtstamp": plan.as_of,
            "dtstart": day,
            "dtend": day + timedelta(days=1),
            "summary": f"{plan.vessel}: {space}, {when}",
            "description": "\n".join(lines),
            "status": "CONFIRMED" if plan.state == "approved" else "TENTATIVE",
        }
        for name, value in fields.items():
            event.add(name, value)
        calendar.add_component(event)
    return calendar.to_ical()
