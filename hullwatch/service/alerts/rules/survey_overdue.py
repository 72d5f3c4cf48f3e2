"""The renewal survey that follows the stated one is overdue."""

from collections.abc import Iterator

from hullwatch.models.planning import causes
from hullwatch.service.alerts.rule import AlertRule, Situation, Trigger
from hullwatch.service.links import subject_url
from hullwatch.service.plans.reasons import cause_in_words


def triggers(situation: Situation) -> Iterator[Trigger]:
    for decision, cause in situation.causes(causes.SurveyOverdue):
        link = subject_url(situation.vessel.id, decision)
        yield Trigger(str(cause.due_on), decision.severity, link, cause_in_words(cause, situation.ship.today))


RULE = AlertRule("survey-overdue", "Renewal survey overdue", triggers)
