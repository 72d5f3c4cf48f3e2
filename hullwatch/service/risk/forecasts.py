"""Each detail's outlook, as it was last worked out."""

from hullwatch.errors import NotFoundError, suggest
from hullwatch.service.risk.outlook import OUTLOOKS, Outlook
from hullwatch.service.status import assessment_of
from hullwatch.service.store import Store
from hullwatch.service.vessels import vessel_ids


def list_outlooks(store: Store, *, vessel: str | None = None, detail: str | None = None) -> list[Outlook]:
    """Highest risk against its target first."""
    with store.reading() as session:
        vessels = vessel_ids(session, vessel)
    found: list[Outlook] = []
    for each in vessels:
        with assessment_of(store, each) as assessment:
            if not (row := assessment.session.one("outlooks", vessel=each)):
                raise NotFoundError(f"The risk of {each} is not worked out yet. Run `hullwatch assess`.")
            found += OUTLOOKS.validate_python(row["details"]).values()
    if detail is not None and detail not in (known := [each.detail for each in found]):
        raise NotFoundError(f"There is no detail {detail}. {suggest(detail, known)}")
    chosen = [each for each in found if detail in (None, each.detail)]
    return sorted(chosen, key=lambda each: (not each.open_fractures, -each.yearly_probability / each.target))
