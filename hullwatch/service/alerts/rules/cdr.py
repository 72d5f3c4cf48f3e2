"""A CDR has passed a share of its allowable."""

from collections.abc import Iterator

from hullwatch.models.planning import causes
from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger


def triggers(situation: Situation) -> Iterator[Trigger]:
    for decision, damage in situation.causes(causes.FatigueDamage):
        if passed := [share for share in situation.thresholds.cdr_shares if damage.cdr >= share * damage.allowable]:
            yield situation.showing(decision, damage, f"{decision.detail} {max(passed):g}", at_most="medium")


RULE = AlertRule("cdr", "CDR threshold", triggers)
