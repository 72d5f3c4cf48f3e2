"""Measured damage is far from the damage predicted for the same hours."""

from collections.abc import Iterator

from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.links import vessel_url


def triggers(situation: Situation) -> Iterator[Trigger]:
    limit = situation.thresholds.mismatch_ratio
    for name, risk in situation.risks.items():
        ratio = risk.history.measured_to_predicted
        if ratio is not None and not 1 / limit < ratio < limit:
            message = (
                f"{name}: the measured damage from waves is {ratio:.2g} times the predicted damage. "
                "Check the gauge, its factor, and the detail's modelled stress."
            )
            if risk.history.gauge is None:
                message += " The gauge is not used to correct the model."
            yield Trigger(name, "medium", vessel_url(situation.vessel.id, "details", name), message)


RULE = AlertRule("mismatch", "Gauge and prediction differ", triggers)
