"""A day had a stress over a gauge's limit."""

from collections.abc import Iterator

from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.links import vessel_url
from hullwatch.service.plans.reasons import day_in_words
from hullwatch.storage import queries


def triggers(situation: Situation) -> Iterator[Trigger]:
    for gauge in situation.vessel.gauges:
        if gauge.limit_mpa is None:
            continue
        for row in queries.alerts.overstressed_days(
            situation.session, vessel=situation.vessel.id, gauge=gauge.id, limit=gauge.limit_mpa, end=situation.ship.now
        ):
            reached = f"{gauge.id} reached {row['mpa']:.0f} MPa on {day_in_words(row['day'])}"
            message = f"{reached}. Its limit is {gauge.limit_mpa:g} MPa."
            yield Trigger(
                f"{gauge.id} {row['day']}", "high", vessel_url(situation.vessel.id, "gauges"), message, row["day"]
            )


RULE = AlertRule("gauge-limit", "Gauge over its limit", triggers, is_event=True)
