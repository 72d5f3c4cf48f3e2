"""Takes an import back. Its kept file and its report stay, as a record."""

from hullwatch.errors import InputError, NotFoundError
from hullwatch.service.database.session import Row, Session
from hullwatch.service.imports import logs, seas, strain
from hullwatch.service.imports.records import ImportRecord
from hullwatch.service.kept_files import KeptFiles
from hullwatch.service.store import Store


def undo_import(store: Store, import_id: int) -> ImportRecord:
    """The next assessment is as if the file had never been imported."""
    with store.writing() as session:
        session.lock("imports")
        record = session.one("import_by_id", id=import_id)
        if record is None:
            raise NotFoundError(f"There is no import {import_id}. `hullwatch imports` lists them.")
        if record["undone_at"]:
            raise InputError(f"Import {import_id} ({record['name']}) is already undone.")
        withdraw(session, store.files, record)
        (record,) = session.all("import_by_id", id=import_id)
    return ImportRecord(**record["report"], imported_at=record["imported_at"], undone_at=record["undone_at"])


def withdraw(session: Session, files: KeptFiles, record: Row) -> None:
    freed = strain.spans_of_import(session, record["id"])
    session.run("undo_import", id=record["id"])
    if record["kind"] == "fleet":
        session.run("forget_removed_vessels")
    elif record["kind"] == "strain":
        strain.refill(session, files, record["vessels"][0], freed)
    elif record["kind"] == "sea-states":
        seas.mark_seas(session, (record["start_at"].timestamp(), record["end_at"].timestamp()))
    else:
        for vessel in record["vessels"]:
            logs.mark_log(session, vessel, (record["start_at"].timestamp(), record["end_at"].timestamp()))
