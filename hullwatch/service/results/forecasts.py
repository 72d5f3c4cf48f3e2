"""Each detail's outlook, as it was last worked out."""

from hullwatch.errors import NotFoundError, suggest
from hullwatch.service.assessments.fleet import vessel_status
from hullwatch.service.assessments.risk_figures import RiskForecast, load_forecasts
from hullwatch.service.status import assessment_of
from hullwatch.service.vessels import vessel_ids
from hullwatch.storage.store import Store


def list_forecasts(store: Store, *, vessel: str | None = None, detail: str | None = None) -> list[RiskForecast]:
    """Highest risk against its target first."""
    with store.reading() as session:
        vessels = vessel_ids(session, vessel)
    found: list[RiskForecast] = []
    known: list[str] = []
    for each in vessels:
        with assessment_of(store, each) as assessment:
            if not vessel_status(assessment.session, each).worst:
                raise NotFoundError(f"The risk of {each} is not worked out yet. Run `hullwatch assess`.")
            known += [own.id for own in assessment.ledger.definition.vessel.details]
            found += load_forecasts(assessment.session, each, detail) if detail is None or detail in known else []
    if detail is not None and not found:
        raise NotFoundError(f"There is no detail {detail}. {suggest(detail, known)}")
    return sorted(found, key=lambda each: (not each.open_fractures, -each.within_a_year / each.target))
