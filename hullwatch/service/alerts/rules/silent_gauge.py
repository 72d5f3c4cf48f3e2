"""A gauge that used to give data has stopped."""

from collections.abc import Iterator

from hullwatch.models.units import DAY
from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.ledger.quiet import quiet_to_the_end
from hullwatch.service.links import vessel_url
from hullwatch.service.plans.reasons import day_in_words
from hullwatch.storage import queries


def triggers(situation: Situation) -> Iterator[Trigger]:
    for gauge in situation.vessel.gauges:
        last = queries.assessments.last_strain(situation.session, vessel=situation.vessel.id, gauge=gauge.id)
        if last is None:
            continue
        is_silent = situation.ship.now - last.timestamp() > situation.thresholds.silent_gauge_days * DAY
        # A gauge that shows no waves has an alert of its own.
        if is_silent and not quiet_to_the_end(situation.session, situation.ship.definition, gauge, situation.ship.now):
            message = f"{gauge.id} has given no good data since {day_in_words(last.date())}."
            yield Trigger(gauge.id, "low", vessel_url(situation.vessel.id, "gauges"), message)


RULE = AlertRule("silent-gauge", "Silent gauge", triggers)
