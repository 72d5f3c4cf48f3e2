"""Places the inspections of one space's details in the ship's surveys.

It goes through the visits in order, and takes each planned inspection to find nothing. Opening a space is the
cost, so a visit takes along all that would otherwise open the space again.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from hullwatch.models.planning.causes import Cause, CrackRisk, FollowUp, SpaceOpen
from hullwatch.models.planning.class_scope import opened_at
from hullwatch.models.planning.concerns import Concern, Rulebook
from hullwatch.models.planning.evidence import DetailEvidence, SpaceEvidence
from hullwatch.models.planning.surveys import Slot
from hullwatch.models.planning.tasks import Task
from hullwatch.models.reliability.crack_risk import Conditions, InspectionMethod


def inspect_details(
    space: SpaceEvidence,
    details: Sequence[DetailEvidence],
    openings: Sequence[Slot],
    renewals: Mapping[str, date],
    rulebook: Rulebook,
    conditions: Conditions,
) -> list[Task]:
    """`openings` are the visits for other work. A detail in `renewals` needs no inspection after that day."""
    calendar, tasks = rulebook.calendar, list[Task]()
    state = {each.id: each for each in details}
    due = {each.id: _due(each, rulebook, renewals) for each in details}
    inspected: set[str] = set()
    while details:
        slots = [*openings, *(each.slot for own in due.values() for each in own if each.slot)]
        visit = min(slots, key=lambda slot: slot.day, default=None)
        if visit is None or visit.day > calendar.horizon:
            break
        openings = [each for each in openings if not each.is_no_later_than(visit)]
        after = (visit.survey.day if visit.survey else visit.day) + timedelta(days=1)
        following = calendar.first_from(after, opened_at(space.is_ballast))
        next_opening = following.day if following else calendar.life_end
        for name, detail in state.items():
            renewed_on = renewals.get(name, date.max)
            if visit.day > renewed_on or (visit.day == renewed_on and name in inspected):
                due[name] = []
                continue
            causes = _causes_at(visit, detail, due[name], next_opening, rulebook)
            if not causes:
                continue
            if name in inspected:
                causes = [FollowUp(detail.target) if isinstance(each, CrackRisk) else each for each in causes]
            method = _method(detail, visit.day, next_opening, rulebook, conditions)
            tasks.append(Task("inspect", visit, space.name, tuple(causes), method, name))
            state[name] = detail.found_clean(visit.day, method, conditions)
            due[name] = _due(state[name], rulebook, renewals)
            inspected.add(name)
    return tasks


def _due(detail: DetailEvidence, rulebook: Rulebook, renewals: Mapping[str, date]) -> list[Concern]:
    renewed_on = renewals.get(detail.id, date.max)
    return [each for each in rulebook.inspections(detail) if each.slot and each.slot.day <= renewed_on]


def _causes_at(
    visit: Slot, detail: DetailEvidence, due: list[Concern], next_opening: date, rulebook: Rulebook
) -> list[Cause]:
    """Why the detail is inspected at this visit. Nothing where it is not."""
    if causes := [each.cause for each in due if each.slot and each.slot.is_no_later_than(visit)]:
        return causes
    if rulebook.not_too_soon(visit, detail.last_inspected) != visit:
        return []
    is_due_before = any(each.slot and each.slot.day < next_opening for each in due)
    is_worth_it = (
        detail.risk is not None and detail.risk.at(next_opening) >= rulebook.rules.take_along_share * detail.target
    )
    return [SpaceOpen()] if is_due_before or is_worth_it else []


def _method(
    detail: DetailEvidence, day: date, next_opening: date, rulebook: Rulebook, conditions: Conditions
) -> InspectionMethod:
    """The eye, if a clean result by eye holds the risk under its target until the space is open anyway."""
    if detail.last_inspected and (day - detail.last_inspected).days < rulebook.rules.same_survey_days:
        return "magnetic-particle"  # The eye would miss the same crack again.
    if detail.risk and detail.risk.found_clean(day, "close-visual", conditions).at(next_opening) > detail.target:
        return "magnetic-particle"
    return "close-visual"


def inspect_space(space: SpaceEvidence, rulebook: Rulebook) -> list[Task]:
    """The close inspections that its history of fractures calls for."""
    tasks = []
    while (concern := rulebook.of_history(space)) and concern.slot and concern.slot.day <= rulebook.calendar.horizon:
        tasks.append(Task("inspect", concern.slot, space.name, (concern.cause,), "close-visual"))
        space = replace(space, last_inspected=concern.slot.day)
    return tasks
