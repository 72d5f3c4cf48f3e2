"""A gauge has shown almost no waves for longer than a port stay, and has not recovered."""

from collections.abc import Iterator

from hullwatch.models.days import as_day
from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.ledger.quiet import quiet_to_the_end
from hullwatch.service.links import vessel_url
from hullwatch.service.plans.reasons import day_in_words


def triggers(situation: Situation) -> Iterator[Trigger]:
    for gauge in situation.vessel.gauges:
        if quiet := quiet_to_the_end(situation.session, situation.ship.definition, gauge, situation.ship.now):
            first, last = (day_in_words(as_day(time)) for time in quiet)
            message = (
                f"{gauge.id} showed almost no waves from {first} to {last}. That is longer than a port stay, so these "
                "readings are not used. Check the gauge and its unit."
            )
            yield Trigger(gauge.id, "medium", vessel_url(situation.vessel.id, "gauges"), message)


RULE = AlertRule("dead-gauge", "Gauge shows no waves", triggers)
