"""The crack risk is over its target, and either far over it or due for inspection now."""

from collections.abc import Iterator

from hullwatch.models.planning import causes
from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.plans.reasons import name_of


def triggers(situation: Situation) -> Iterator[Trigger]:
    for decision, risk in situation.causes(causes.CrackRisk):
        is_due = decision.inspect_by is not None and decision.inspect_by <= situation.ship.today
        if risk.is_far_over_target or (risk.is_over_target and is_due):
            yield situation.showing(decision, risk, name_of(decision), at_most="high")


RULE = AlertRule("risk", "Risk over target", triggers)
