"""The queue of files that were sent over HTTP."""

from datetime import datetime
from typing import Any, Literal, TypedDict
from uuid import UUID

from hullwatch.storage.queries import _by_name
from hullwatch.storage.session import Session

UploadState = Literal["held", "waiting", "running", "done", "failed"]


class UploadStateRow(TypedDict):
    id: UUID
    state: UploadState


class UploadRow(UploadStateRow):
    files: list[dict[str, Any]]
    sent_by: str
    only_vessel: str | None
    sent_at: datetime
    progress: float
    imports: list[dict[str, Any]]
    error: str | None


class TimedUploadRow(UploadRow):
    seconds: float | None


class NextUploadRow(UploadRow):
    is_due: bool


def add_upload(session: Session, *, id: UUID, state: UploadState, files: str, by: str, only_vessel: str | None) -> None:
    """`files` is JSON text."""
    _by_name.run(session, "add_upload", id=id, state=state, files=files, by=by, only_vessel=only_vessel)


def upload(session: Session, *, id: UUID) -> TimedUploadRow | None:
    """The row's `seconds` is the time since the import began."""
    return _by_name.first_row(session, "upload", id=id)


def uploads(session: Session, *, done: bool, limit: int | None, offset: int) -> list[TimedUploadRow]:
    return _by_name.rows(session, "uploads", done=done, limit=limit, offset=offset)


def queue_upload(session: Session, *, id: UUID, files: str) -> UUID | None:
    """`files` is JSON text. None unless the upload was held or had failed."""
    return _by_name.first_value(session, "queue_upload", id=id, files=files)


def next_upload(session: Session) -> NextUploadRow | None:
    return _by_name.first_row(session, "next_upload")


def start_upload(session: Session, *, id: UUID) -> UUID | None:
    """None unless the upload was waiting or running."""
    return _by_name.first_value(session, "start_upload", id=id)


def note_progress(session: Session, *, id: UUID, progress: float) -> None:
    _by_name.run(session, "note_progress", id=id, progress=progress)


def end_upload(session: Session, *, id: UUID, state: UploadState, imports: str, error: str | None, wait: float) -> None:
    """`imports` is JSON text. `wait` is the seconds until the next try."""
    _by_name.run(session, "end_upload", id=id, state=state, imports=imports, error=error, wait=wait)


def note_crash(session: Session, *, error: str, most: int) -> None:
    """The running upload fails once it has crashed `most` times."""
    _by_name.run(session, "note_crash", error=error, most=most)


def discard_upload(session: Session, *, id: UUID) -> UUID | None:
    """None if the upload is running, or there is no such upload."""
    return _by_name.first_value(session, "discard_upload", id=id)


def forget_old_uploads(session: Session) -> None:
    _by_name.run(session, "forget_old_uploads")


def uploads_with_files(session: Session) -> list[UploadStateRow]:
    return _by_name.rows(session, "uploads_with_files")
