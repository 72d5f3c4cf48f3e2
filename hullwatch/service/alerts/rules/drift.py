"""The ratio of measured to predicted stress has changed."""

from collections.abc import Iterator

from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.links import vessel_url


def triggers(situation: Situation) -> Iterator[Trigger]:
    for name, risk in situation.risks.items():
        if (fit := risk.history.gauge) and fit.drift:
            message = (
                f"{name}: in the same seas, the gauge now reads {fit.drift:.2f} times as much as before. "
                "Check the gauge, and look for a crack or wastage near it."
            )
            yield Trigger(name, "medium", vessel_url(situation.vessel.id, "details", name), message)


RULE = AlertRule("drift", "Gauge drift", triggers)
