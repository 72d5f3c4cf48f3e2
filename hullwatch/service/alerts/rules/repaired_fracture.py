"""A fracture is recorded together with its repair, so it never had an alert of its own."""

from collections.abc import Iterator

from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.links import record_url
from hullwatch.service.plans.evidence import place_of
from hullwatch.service.plans.reasons import day_in_words
from hullwatch.storage import queries


def triggers(situation: Situation) -> Iterator[Trigger]:
    records = situation.ship.records
    known_open = queries.alerts.fracture_alerts(situation.session, vessel=situation.vessel.id)
    for key, each in records.fractures.items():
        if key not in records.open_fractures and str(key) not in known_open:
            place = each.detail or place_of(each)
            message = f"Fracture {key} was found at {place} on {day_in_words(each.date)}, and is repaired."
            yield Trigger(str(key), "low", record_url(key), message, each.date)


RULE = AlertRule("repaired-fracture", "Fracture found and repaired", triggers, is_event=True)
