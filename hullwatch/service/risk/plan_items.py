"""The lines of a ship's plan: what, where, how, when and why."""

from datetime import date, timedelta
from typing import Literal

import numpy as np
from pydantic import BaseModel

from hullwatch.ingest.fleet.definition import midnight
from hullwatch.ingest.fleet.schema import Vessel
from hullwatch.ingest.report import as_day
from hullwatch.models.planning.planner import METHOD_HOURS, Occasion, Task, schedule
from hullwatch.models.planning.surveys import Survey, SurveyKind, surveys_between
from hullwatch.models.reliability.crack_risk import THOROUGHNESS, InspectionMethod
from hullwatch.models.units import YEAR
from hullwatch.service.records.book import Records
from hullwatch.service.risk.pooling import Member, Sister, odds

_DAYS_PLANNED = 5 * 366
_REPAIR_HOURS = 24.0
# An inspection that is made a little before its planned day still counts.
_EARLY = timedelta(days=90)


class PlanItem(BaseModel):
    survey: SurveyKind
    """`extra` cannot wait for a window."""
    window_start: date
    window_end: date
    not_before: date
    """Class takes work anywhere in its window. A look that is much too early says little about the risk."""
    by: date
    space: str
    detail: str | None = None
    fracture: int | None = None
    action: Literal["open", "inspect", "repair"]
    method: InspectionMethod | None = None
    hours: float
    class_required: bool = False
    reason: str
    newest_record: int = 0
    """This line was drafted in the light of all records up to this one, so none of them closes it."""
    closed_by: int | None = None
    """The inspection or repair that did it."""

    @property
    def what(self) -> str:
        thing = self.detail or (f"fracture {self.fracture} in {self.space}" if self.fracture else self.space)
        return f"{self.action} {thing}"

    @property
    def when(self) -> str:
        return (
            "outside a survey" if self.survey == "extra" else f"at the {self.survey} survey that ends {self.window_end}"
        )

    def closer(self, records: Records, space_of: dict[str, str | None]) -> int | None:
        if self.fracture and self.action == "repair":
            own = records.repair_of(self.fracture) if self.fracture in records.fractures else None
            return next((key for key, each in records.repairs.items() if each is own), None)
        if self.action == "repair":
            renewals = {key: each for key, each in records.repairs.items() if each.kind in ("renewal", "redesign")}
            own_dates = ((key, each.date) for key, each in renewals.items() if records.detail_of(each) == self.detail)
            return next((key for key, day in own_dates if key > self.newest_record and day >= self.not_before), None)
        for key, each in records.inspections.items():
            spaces = {*each.spaces, *(space_of.get(name) or name for name in each.details)}
            if self.action == "open":
                did = self.space in spaces
            else:
                covers = (
                    each.method_on(self.detail, space_of.get(self.detail)) if self.detail else self.space in each.spaces
                )
                did = bool(covers) and THOROUGHNESS[each.method] >= THOROUGHNESS[self.method or "overall"]
            if did and key > self.newest_record and self.not_before <= each.date:
                return key
        return None


def ship_surveys(vessel: Vessel, today: date) -> list[Survey]:
    """Those that are planned for, and one more."""
    cycle_start, last = (
        vessel.surveys.last_renewal or vessel.delivered,
        max(today, vessel.delivered) + timedelta(days=_DAYS_PLANNED),
    )
    found = surveys_between(cycle_start, vessel.surveys.dockings, today, max(last, cycle_start) + timedelta(days=400))
    return found[: sum(each.day <= last for each in found) + 1]


def plan_items(ship: Sister, members: list[Member]) -> list[PlanItem]:
    vessel, today = ship.definition.vessel, as_day(ship.now)
    surveys, space_of = ship_surveys(vessel, today), {each.id: each.space for each in vessel.details}
    required = [
        [item for item in _class_items(vessel, each) if not item.closer(ship.records, space_of)] for each in surveys
    ]
    occasions = [
        Occasion(midnight(each.start), midnight(each.day), frozenset(item.space for item in own))
        for each, own in zip(surveys, required, strict=True)
    ]
    sound = {member.detail.id: member for member in members if not member.repair_dates}
    tasks = schedule([each.watched for each in sound.values()], occasions, ship.now, vessel.surveys.conditions)
    items = [item for own in required[:-1] for item in own]
    items += [_from_task(task, sound[task.detail.id], surveys, today) for task in tasks]
    items += _repairs(ship, members, surveys, today)

    first = {}
    for item in sorted(items, key=lambda item: item.by, reverse=True):
        first[item.survey, None if item.survey == "extra" else item.window_end, item.space] = item
    opening = {
        "action": "open",
        "detail": None,
        "fracture": None,
        "method": None,
        "hours": vessel.surveys.opening_hours,
    }
    items += [
        item.model_copy(update=opening | {"reason": "Open, clean and stage for the work in it."})
        for item in first.values()
    ]
    return sorted(items, key=lambda item: (item.by, item.space, item.action != "open", item.detail or ""))


def _placed(survey: Survey | None, by: date, today: date) -> dict[str, object]:
    if survey is None:
        return {"survey": "extra", "window_start": min(today, by), "window_end": by, "by": by}
    return {"survey": survey.kind, "window_start": survey.start, "window_end": survey.end, "by": min(by, survey.end)}


def _class_items(vessel: Vessel, survey: Survey) -> list[PlanItem]:
    """Every space at the renewal, ballast spaces at the intermediate, and what the fleet file adds."""
    space_of = {each.id: each.space or each.id for each in vessel.details}
    spaces = sorted({each.space for each in vessel.details if each.space})
    usual = {"renewal": spaces, "intermediate": [each for each in spaces if "ballast" in each.lower()]}
    wanted: dict[tuple[str, str | None], InspectionMethod] = {
        (space, None): "overall" for space in usual.get(survey.kind, [])
    }
    for each in vessel.surveys.required:
        if each.at == survey.kind or (each.at != "renewal" and survey.kind == "renewal"):
            key = each.space or space_of[each.detail or ""], each.detail
            wanted[key] = max(each.method, wanted.get(key, "overall"), key=THOROUGHNESS.__getitem__)
    return [
        PlanItem.model_validate(
            _placed(survey, survey.end, survey.start)
            | {"space": space, "detail": detail, "action": "inspect", "method": method, "class_required": True}
            | {"not_before": survey.start}
            | {
                "hours": METHOD_HOURS.get(method, 2.0) if detail else 2.0,
                "reason": f"Required by class at the {survey.kind} survey.",
            }
        )
        for (space, detail), method in wanted.items()
    ]


def _from_task(task: Task, member: Member, surveys: list[Survey], today: date) -> PlanItem:
    detail, survey = task.detail, None if task.occasion is None else surveys[task.occasion]
    due = max(as_day(min(detail.due, detail.times[-1])), today)
    when = "now" if due == today else f"in {due:%B %Y}"
    if task.why == "space open":
        cracked = float(detail.belief.probability(np.interp([task.time + 5 * YEAR], detail.times, detail.cdr))[0])
        words = [f"The space is open then, and the chance of a through crack within five years is {odds(cracked)}."]
    elif detail.allowable_at < detail.risk_due:
        words = [
            f"The CDR {'is at' if due == today else 'reaches'} the allowable {member.detail.allowable_cdr:g} {when}."
        ]
    elif due == today:
        words = [f"The {member.chance_in_words}."]
    else:
        words = [f"The yearly chance of a through crack passes its target of {odds(detail.target)} {when}."]
    words += ["Like details have cracked."] * bool(member.alike_fractures)
    words += ["This cannot wait for the next survey window."] * (survey is None)
    if task.method is None:
        words.append(
            "No inspection would hold the risk down for long: it needs a renewal or a redesign, not another look."
        )
    elif np.isfinite(task.next_due):
        words.append(f"If nothing is found, it is next due in {as_day(task.next_due):%B %Y}.")
    return PlanItem.model_validate(
        _placed(survey, max(due, as_day(task.time)) if survey else as_day(task.time), today)
        | {
            "space": detail.space,
            "detail": detail.id,
            "action": "inspect" if task.method else "repair",
            "method": task.method,
            "not_before": (as_day(task.time) if task.method else today) - _EARLY,
            "newest_record": max([0, *member.ship.records.inspections, *member.ship.records.repairs]),
        }
        | {"hours": METHOD_HOURS[task.method] if task.method else _REPAIR_HOURS, "reason": " ".join(words)}
    )


def _repairs(ship: Sister, members: list[Member], surveys: list[Survey], today: date) -> list[PlanItem]:
    dates, items = {key: day for member in members for key, day in member.repair_dates.items()}, []
    for key, fracture in ship.records.open_fractures.items():
        by = dates.get(key, fracture.date)
        if key not in dates:
            words = (
                "No detail is modelled there, so its growth cannot be worked out. Have it assessed and repaired now."
            )
        elif by <= today:
            words = "It is through the plate, or may be by now. Repair it now."
        else:
            words = f"By Paris' law it can be left until {by} at the latest."
        survey = next((each for each in reversed(surveys) if each.start <= by and by > today), None)
        place = {
            "space": fracture.space or fracture.detail or f"frame {fracture.frame or '?'}",
            "detail": fracture.detail,
            "fracture": key,
            "not_before": fracture.date,
        }
        reason = f"Fracture {key} was found on {fracture.date}. {words}"
        items.append(
            PlanItem.model_validate(
                _placed(survey, by, today) | place | {"action": "repair", "hours": _REPAIR_HOURS, "reason": reason}
            )
        )
    return items
