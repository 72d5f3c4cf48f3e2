"""What keeps the disk and the database tidy."""

from hullwatch.service.imports import uploads
from hullwatch.storage import queries, timescale
from hullwatch.storage.store import Store


def tidy(store: Store) -> int:
    """Removes leftovers, and compresses old chunks for as long as nothing else writes. Gives how many it did."""
    store.files.sweep()
    uploads.sweep(store)
    with store.writing() as session:
        queries.access.forget_expired(session)
        chunks = timescale.old_chunks(session)
    for done, chunk in enumerate(chunks):
        with store.writing() as session:
            if not timescale.compress(session, chunk):
                return done
    return len(chunks)
