"""A day had a stress over a gauge's limit."""

from collections.abc import Iterator

from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.links import vessel_url
from hullwatch.service.plans.reasons import day_in_words


def triggers(situation: Situation) -> Iterator[Trigger]:
    for gauge in (each for each in situation.vessel.gauges if each.limit_mpa):
        keys = {"vessel": situation.vessel.id, "gauge": gauge.id, "limit": gauge.limit_mpa, "end": situation.ship.now}
        for row in situation.session.all("overstressed_days", **keys):
            reached = f"{gauge.id} reached {row['mpa']:.0f} MPa on {day_in_words(row['day'])}"
            message = f"{reached}. Its limit is {gauge.limit_mpa:g} MPa."
            yield Trigger(
                f"{gauge.id} {row['day']}", "high", vessel_url(situation.vessel.id, "gauges"), message, row["day"]
            )


RULE = AlertRule("gauge-limit", "Gauge over its limit", triggers, is_event=True)
