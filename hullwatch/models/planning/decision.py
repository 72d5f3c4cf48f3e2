"""The one decision behind every flag, plan line and alert."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from hullwatch.models.planning.causes import Cause, SurveyOverdue
from hullwatch.models.planning.concerns import Action, Concern, Rulebook
from hullwatch.models.planning.evidence import DetailEvidence, SpaceEvidence
from hullwatch.models.planning.flags import FLAGS, SEVERITIES, Flag, FlagRules, Severity
from hullwatch.models.planning.planner import inspect_details, inspect_space
from hullwatch.models.planning.surveys import Calendar, Slot, SurveyKind
from hullwatch.models.planning.tasks import Task
from hullwatch.models.reliability.crack_risk import THOROUGHNESS, Conditions, InspectionMethod

# Of the work on one day: a crack comes first, and an inspection comes before a renewal.
_ORDER: tuple[Action, ...] = ("repair", "inspect", "renew")


@dataclass(frozen=True)
class Work:
    action: Action
    method: InspectionMethod | None
    by: date
    survey: SurveyKind


@dataclass(frozen=True)
class Decision:
    """About a detail, a fracture at no modelled detail, a space, or with none of these the whole ship."""

    flag: Flag
    severity: Severity
    causes: tuple[Cause, ...]
    """The gravest first."""
    action: Action | None = None
    """The next work. Null where none is needed in the ship's life."""
    method: InspectionMethod | None = None
    by: date | None = None
    survey: SurveyKind | None = None
    inspect_by: date | None = None
    repair_by: date | None = None
    """The first inspection, and the first repair or renewal."""
    space: str | None = None
    detail: str | None = None
    fracture: int | None = None

    @property
    def gravity(self) -> tuple[int, int, bool]:
        """To sort by. A crack that is known to be through comes before all else."""
        is_through = any(each.kind == "open-crack" and each.state == "through" for each in self.causes)
        return FLAGS.index(self.flag), SEVERITIES.index(self.severity), is_through

    def with_work(self, work: Iterable[Work]) -> "Decision":
        """With no work, it stays as it is."""
        ordered = sorted(work, key=lambda w: (w.by, _ORDER.index(w.action), -THOROUGHNESS[w.method or "overall"]))
        if not ordered:
            return self
        return replace(
            self,
            action=ordered[0].action,
            method=ordered[0].method,
            by=ordered[0].by,
            survey=ordered[0].survey,
            inspect_by=next((each.by for each in ordered if each.action == "inspect"), None),
            repair_by=next((each.by for each in ordered if each.action != "inspect"), None),
        )


@dataclass(frozen=True)
class Advice:
    """A ship's decisions, the gravest first, and the tasks that carry them out."""

    decisions: list[Decision]
    tasks: list[Task]


def decide(
    details: Sequence[DetailEvidence],
    spaces: Sequence[SpaceEvidence],
    class_tasks: Sequence[Task],
    calendar: Calendar,
    rules: FlagRules,
    conditions: Conditions = "normal",
) -> Advice:
    """For one ship. `class_tasks` is what is still to do of class's scope.

    It takes a whole ship, because the details of a space share their visits, and so their dates.
    """
    rulebook, known = Rulebook(calendar, rules), {each.name: each for each in spaces}
    details_in: dict[str, list[DetailEvidence]] = {name: [] for name in known}
    for detail in details:
        details_in.setdefault(detail.space, []).append(detail)
    class_tasks_in = defaultdict(list)
    for task in class_tasks:
        class_tasks_in[task.space].append(task)
    decisions, tasks = list[Decision](), list(class_tasks)
    for name, own in details_in.items():
        advice = _decide_space(known.get(name, SpaceEvidence(name)), own, class_tasks_in[name], rulebook, conditions)
        decisions += advice.decisions
        tasks += advice.tasks
    if late := calendar.overdue_renewal:
        work = [_work(each) for each in class_tasks if each.slot.survey == late]
        decisions.append(Decision("inspect" if work else "watch", "high", (SurveyOverdue(late.end),)).with_work(work))
    return Advice(sorted(decisions, key=lambda each: each.gravity, reverse=True), tasks)


def decide_undated(detail: DetailEvidence, calendar: Calendar, rules: FlagRules) -> Decision:
    """The flag and its causes by the same rules, for a time that no plan is made for."""
    return replace(_gravest(Rulebook(calendar, rules).of_detail(detail)), space=detail.space, detail=detail.id)


def _decide_space(
    space: SpaceEvidence,
    details: Sequence[DetailEvidence],
    class_tasks: Sequence[Task],
    rulebook: Rulebook,
    conditions: Conditions,
) -> Advice:
    """The tasks that come back are those added to class's."""
    calendar, decisions, tasks = rulebook.calendar, list[Decision](), inspect_space(space, rulebook)
    if concerns := _of_space(space, class_tasks, rulebook):
        work = [_work(each) for each in (*tasks, *class_tasks) if not each.detail]
        decisions.append(replace(_gravest(concerns), space=space.name).with_work(work))
    for fracture in space.open_fractures:
        concern = rulebook.of_open_fracture(fracture)
        (repair,) = _repairs([concern], space.name, None)
        tasks.append(repair)
        decisions.append(
            replace(_gravest([concern]), space=space.name, fracture=fracture.id).with_work([_work(repair)])
        )

    concerns_of = {detail.id: rulebook.of_detail(detail) for detail in details}
    for name, concerns in concerns_of.items():
        tasks += _repairs(concerns, space.name, name)
    # A repair that is late opens the space today. A survey that is late may have been held, and not recorded.
    slots = [each.slot for each in (*tasks, *class_tasks) if not (each.class_required and each.by < calendar.today)]
    openings = [slot if slot.day >= calendar.today else calendar.on(calendar.today) for slot in slots]
    renewals = {each.detail or "": each.by for each in tasks if each.action == "renew"}
    uncracked = [each for each in details if not each.open_fractures]
    tasks += inspect_details(space, uncracked, openings, renewals, rulebook, conditions)

    work_on = defaultdict(list)
    for task in (*tasks, *class_tasks):
        work_on[task.detail].append(_work(task))
    for name, concerns in concerns_of.items():
        # What falls after the plan's last day has no task, and no method yet.
        later = [
            Work(each.action, None, each.slot.day, _kind(each.slot)) for each in concerns if each.action and each.slot
        ]
        decisions.append(replace(_gravest(concerns), space=space.name, detail=name).with_work(work_on[name] or later))
    return Advice(decisions, tasks)


def _of_space(space: SpaceEvidence, class_tasks: Sequence[Task], rulebook: Rulebook) -> list[Concern]:
    concerns = [history] if (history := rulebook.of_history(space)) else []
    if coating := space.coating:
        is_due = any(coating in each.causes and rulebook.is_soon(each.slot) for each in class_tasks)
        is_grave = is_due and coating.grade == "poor"
        concerns.append(Concern(coating, "inspect", "medium") if is_grave else Concern(coating, "watch", "low"))
    return concerns


def _repairs(concerns: Sequence[Concern], space: str, detail: str | None) -> list[Task]:
    """One for each open crack, and one renewal for all that calls for it."""
    tasks = [
        Task("repair", each.slot, space, (each.cause,), detail=detail, fracture=each.cause.fracture)
        for each in concerns
        if each.cause.kind == "open-crack" and each.slot
    ]
    if renewals := [each for each in concerns if each.action == "renew"]:
        assert renewals[0].slot, "a ship's life ends no sooner than its next renewal survey"
        tasks.append(Task("renew", renewals[0].slot, space, tuple(each.cause for each in renewals), detail=detail))
    return tasks


def _gravest(concerns: Sequence[Concern]) -> Decision:
    ordered = sorted(concerns, key=lambda each: (-FLAGS.index(each.flag), -SEVERITIES.index(each.severity)))
    severity = max((each.severity for each in concerns), key=SEVERITIES.index)
    return Decision(ordered[0].flag, severity, tuple(dict.fromkeys(each.cause for each in ordered)))


def _kind(slot: Slot) -> SurveyKind:
    return slot.survey.kind if slot.survey else "extra"


def _work(task: Task) -> Work:
    return Work(task.action, task.method, task.by, _kind(task.slot))
