"""A detail is to be renewed."""

from collections.abc import Iterator

from hullwatch.models.planning import causes
from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger


def triggers(situation: Situation) -> Iterator[Trigger]:
    for decision, used_up in situation.causes(causes.LifeUsedUp):
        yield situation.showing(decision, used_up, f"{decision.detail} {used_up.kind}", at_most="high")
    for decision, cracking in situation.causes(causes.KeepsCracking):
        yield situation.showing(decision, cracking, f"{decision.detail} {cracking.kind}", at_most="high")
    for decision, wastage in situation.causes(causes.Wastage):
        if wastage.diminution >= wastage.limit:
            yield situation.showing(decision, wastage, f"{decision.detail} {wastage.kind}")


RULE = AlertRule("renewal", "Steel to renew", triggers)
