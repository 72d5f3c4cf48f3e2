"""Takes an import back. Its kept file and its report stay, as a record."""

from hullwatch.errors import InputError
from hullwatch.service.imports import seas, strain, voyage_logs
from hullwatch.service.imports.history import ImportRecord, find_import, import_record
from hullwatch.storage.kept_files import KeptFiles
from hullwatch.storage.session import Row, Session
from hullwatch.storage.store import Store


def undo_import(store: Store, import_id: int) -> ImportRecord:
    """The next assessment is as if the file had never been imported."""
    with store.writing() as session:
        session.lock("imports")
        record = find_import(session, import_id)
        if record["undone_at"]:
            raise InputError(f"Import {import_id} ({record['name']}) is already undone.")
        withdraw(session, store.files, record)
        return import_record(find_import(session, import_id))


def withdraw(session: Session, files: KeptFiles, record: Row) -> None:
    freed = strain.spans_of_import(session, record["id"])
    for query in ("undo_import", "undo_fixes", "undo_sea_states", "undo_windows"):
        session.run(query, id=record["id"])
    if record["kind"] == "fleet":
        session.run("mark_sisters", vessels=record["vessels"])
        session.run("forget_removed_vessels")
    elif record["kind"] == "strain":
        strain.refill(session, files, record["vessels"][0], freed)
    elif record["kind"] == "sea-states":
        seas.mark_seas(session, (record["start_at"].timestamp(), record["end_at"].timestamp()))
    else:
        for vessel in record["vessels"]:
            voyage_logs.mark_log(session, vessel, (record["start_at"].timestamp(), record["end_at"].timestamp()))
