"""A sister ship has a fracture."""

from collections.abc import Iterator

from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.links import record_url
from hullwatch.service.plans.evidence import place_of
from hullwatch.service.plans.reasons import day_in_words


def triggers(situation: Situation) -> Iterator[Trigger]:
    for sister in (each for each in situation.sisters if each is not situation.ship):
        for key, each in sister.records.fractures.items():
            found = f"at {each.detail or place_of(each)} on {day_in_words(each.date)}"
            message = f"The sister ship {each.vessel} was found cracked {found} (fracture {key})."
            yield Trigger(str(key), "medium", record_url(key), message, each.date)


RULE = AlertRule("sister-crack", "Crack on a sister ship", triggers, is_event=True)
