"""Inspections, fractures and repairs, with their versions and photos."""

from datetime import datetime
from typing import Any, TypedDict

from hullwatch.fleet.records import Kind
from hullwatch.storage.queries import _by_name
from hullwatch.storage.session import Session


class RecordRow(TypedDict):
    id: int
    kind: Kind
    vessel_id: str
    body: dict[str, Any]


class RecordVersionRow(TypedDict):
    id: int
    version: int
    kind: Kind
    vessel_id: str
    body: dict[str, Any] | None
    changed_at: datetime
    changed_by: str


class RecordBodyRow(TypedDict):
    id: int
    body: dict[str, Any]


class PhotoRow(TypedDict):
    sha256: str
    name: str
    media_type: str
    added_at: datetime
    added_by: str


def next_record_id(session: Session) -> int:
    return _by_name.only_value(session, "next_record_id")


def add_record_version(session: Session, *, id: int, kind: Kind, vessel: str, body: str | None, by: str) -> None:
    """`body` is JSON text. None withdraws the record."""
    _by_name.run(session, "add_record_version", id=id, kind=kind, vessel=vessel, body=body, by=by)


def records(session: Session, *, vessel: str | None) -> list[RecordRow]:
    """The latest version of each record that is not withdrawn."""
    return _by_name.rows(session, "records", vessel=vessel)


def record_versions(session: Session, *, id: int) -> list[RecordVersionRow]:
    return _by_name.rows(session, "record_versions", id=id)


def versions_of_kind(session: Session, *, kind: Kind) -> list[RecordBodyRow]:
    return _by_name.rows(session, "versions_of_kind", kind=kind)


def add_photo(session: Session, *, id: int, sha256: str, name: str, media_type: str, by: str) -> None:
    _by_name.run(session, "add_photo", id=id, sha256=sha256, name=name, media_type=media_type, by=by)


def photos(session: Session, *, id: int) -> list[PhotoRow]:
    return _by_name.rows(session, "photos", id=id)
