"""The ledger's rows: one for each detail and month, holding its days."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from hullwatch.models.damage.ledger import ENTRIES
from hullwatch.models.units import Array, Indices
from hullwatch.storage.bulk import as_timestamps, pack_rows
from hullwatch.storage.queries.ledger import PackedDaysRow
from hullwatch.storage.session import Session

_BITS = 1 << np.arange(len(ENTRIES))
_COLUMNS = ["vessel_id", "detail_id", "month", *ENTRIES, "kept", "days"]
_DETAILS_A_COPY = 100


def insert(session: Session, vessel: str, days: Array, details: Iterator[tuple[str, Array]]) -> None:
    """`days` holds the start of each day, from the first of a month on, and each detail has a row of entries for it."""
    firsts = np.unique(days.astype("datetime64[s]").astype("datetime64[M]"), return_index=True)[1]
    while batch := list(islice(details, _DETAILS_A_COPY)):
        session.copy_packed("ledger", _COLUMNS, _packed(vessel, days, firsts, batch))


def _packed(vessel: str, days: Array, firsts: Indices, batch: list[tuple[str, Array]]) -> Iterator[bytes]:
    """Rows of one size are packed together."""
    entries = np.stack([each for _, each in batch])
    lengths = np.diff(firsts, append=len(days))
    sums = np.add.reduceat(entries, firsts, axis=1)
    names = [name.encode() for name, _ in batch]
    kept = np.logical_or.reduceat(entries != 0, firsts, axis=1) @ _BITS
    shapes = (np.array([len(name) for name in names])[:, None] * 32 + lengths) * 2 * _BITS[-1] + kept
    ids = np.array(names, bytes).view(np.uint8).reshape(len(names), -1)
    for shape in np.unique(shapes):
        detail, month = np.nonzero(shapes == shape)
        bits = kept[detail, month]
        each_day = firsts[month, None] + np.arange(lengths[month[0]])
        values = entries[detail[:, None], each_day].compress(bits[0] & _BITS, axis=2).astype("<f8")
        keys = vessel.encode(), ids[detail, : len(names[detail[0]])], as_timestamps(days[firsts[month]])
        yield pack_rows([*keys, *sums[detail, month].T.astype(">f8", "C"), bits.astype(">i2"), values], len(month))


def days_of(row: PackedDaysRow) -> Array:
    """A row of entries a day."""
    columns = np.flatnonzero(row["kept"] & _BITS)
    values = np.frombuffer(row["days"], "<f8").reshape(-1, len(columns))
    entries = np.zeros((len(values), len(ENTRIES)))
    entries[:, columns] = values
    return entries
