"""One ship's advice: its evidence goes to the decision, and the decision's tasks become the plan's lines."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from hullwatch.models.planning.class_scope import class_scope
from hullwatch.models.planning.decision import Advice, Decision, decide
from hullwatch.models.reliability.detail_risk import DetailRisk
from hullwatch.service.plans import evidence
from hullwatch.service.plans.items import PlanItem, still_to_do
from hullwatch.service.risk.damage import DamageSoFar
from hullwatch.service.risk.series import Sister


def advice_for(
    ship: Sister, damage: Mapping[str, DamageSoFar], risks: Mapping[str, DetailRisk], sisters: Sequence[Sister]
) -> Advice:
    vessel, records = ship.definition.vessel, ship.records
    details = []
    for name, recorded in evidence.recorded_evidence(ship.definition, records, damage, ship.now).items():
        if damage[name].is_just_renewed:
            recorded = replace(recorded, years_left=None)
        details.append(recorded.with_risk(risks[name]))
    spaces = evidence.space_evidence(vessel, records, [each.records for each in sisters if each is not ship])
    in_scope = evidence.spaces_in_scope(vessel, records)
    scope = class_scope(
        [each for each in spaces if each.name in in_scope], evidence.requirements(vessel), ship.calendar
    )
    class_tasks = still_to_do(scope, vessel, records, ship.today)
    return decide(details, spaces, class_tasks, ship.calendar, vessel.flags.rules(), vessel.surveys.conditions)


def as_planned(decisions: Iterable[Decision], open_items: Iterable[PlanItem]) -> list[Decision]:
    """With the dates of the plan that stands. A plan is not drafted again when work could only be put off a little."""
    work = defaultdict(list)
    for item in open_items:
        if item.action != "open":
            work[item.detail or item.fracture or (item.space,)].append(item.work)
    return [each.with_work(work[each.detail or each.fracture or (each.space or "",)]) for each in decisions]
