"""The table of month against passage, from a ship's own ledger."""

from collections import defaultdict

import numpy as np

from hullwatch.errors import InputError
from hullwatch.ingest.report import as_datetime
from hullwatch.models.damage.ledger import DAMAGE_ENTRIES
from hullwatch.models.units import YEAR
from hullwatch.models.voyage.passages import passages_of
from hullwatch.service.ledger.exposure import load_exposure
from hullwatch.service.results.voyages import place_name
from hullwatch.service.studies.passage_table import MonthRow, PassageTable, with_totals
from hullwatch.service.studies.result import life, titled
from hullwatch.service.studies.subject import OfDetail, Sources, ship_of

_SINCE_DELIVERY = "This is the ledger since delivery. Unlike `status`, it leaves out renewals and damage carried in."


class PassagesResult(PassageTable):
    other_cdr: float = titled("Of that, in stops and unlogged time")


def run(keys: OfDetail, sources: Sources) -> PassagesResult:
    with ship_of(keys, sources) as ship:
        if ship.assessment is None:
            raise InputError("This study reads a ship's ledger. Import the fleet file and logs, and leave `fleet` out.")
        ledger = ship.assessment.ledger
        detail = ship.detail(keys.detail)
        delivered = ship.definition.delivered
        exposure = load_exposure(ship.assessment.session, ship.vessel.id, delivered, ledger.until)
        passages = [each for each in passages_of(exposure) if delivered <= each.start and each.end <= ledger.until]
        if not passages:
            raise InputError(f"The logs of {ship.vessel.id} have no passage between two stops. Import more of them.")
        edges = np.array([delivered, *(time for each in passages for time in (each.start, each.end)), ledger.until])
        (entries,) = ledger.compute([detail], edges)
        damage = entries[:, DAMAGE_ENTRIES].sum(axis=1)
        notes = [*ship.notes, *ship.assessment.notes[detail.id]]
    loadings = [*ship.vessel.loading_conditions, None]
    trips = defaultdict(list)
    for each, cdr in zip(passages, damage[1::2].tolist(), strict=True):
        name = f"{place_name(each.origin)} to {place_name(each.destination)}"
        trips[name, loadings[each.loading], as_datetime((each.start + each.end) / 2).month].append(cdr)
    rows = [
        MonthRow(passage=name, loading=loading, month=month, trips=len(own), passage_cdr=np.mean(own), cdr=sum(own))
        for (name, loading, month), own in trips.items()
    ]
    total = float(damage.sum())
    years = (ledger.until - delivered) / YEAR
    if detail.initial_cdr or ship.definition.renewal_times(detail):
        notes.append(_SINCE_DELIVERY)
    return PassagesResult(
        cdr=total,
        other_cdr=damage[::2].sum(),
        years=years,
        life_years=life(detail.allowable_cdr, total / years),
        notes=notes,
        **with_totals(sorted(rows, key=lambda row: (row.passage, row.loading or "", row.month))),
    )
