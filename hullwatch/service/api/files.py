"""Routes that take files."""

import json
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, Form, Query, Request, Response, UploadFile
from pydantic import BaseModel

from hullwatch.errors import InputError, StorageError
from hullwatch.ingest.archives import among
from hullwatch.ingest.options import ReadOptions, read_options
from hullwatch.ingest.preview import Preview, preview
from hullwatch.ingest.strain.counting import RainflowCount, count_signal
from hullwatch.service.api.context import StoreOf, assess_soon
from hullwatch.service.imports.importing import import_uploads
from hullwatch.service.imports.records import ImportRecord, ImportResult, list_imports
from hullwatch.service.imports.undo import undo_import

router = APIRouter(tags=["files"])


class ImportReply(BaseModel):
    detail: str | None
    """Why files were refused."""
    imports: list[ImportResult]


def _uploads(store: StoreOf, files: list[UploadFile]) -> Iterator[dict[str, Path]]:
    """Saved under numbers: an upload's name is only a label."""
    with store.files.scratch() as scratch:
        saved = {}
        for number, upload in enumerate(files):
            name = re.sub(r"[\x00-\x1f]", "", upload.filename or "")[:300] or "upload"
            name = f"{name} ({number + 1})" if name in saved else name
            saved[name] = scratch / str(number)
            try:
                with saved[name].open("wb") as target:
                    shutil.copyfileobj(upload.file, target)
            except OSError as error:
                raise StorageError(f"{name} cannot be saved ({error.strerror}).") from error
        yield saved


def _options(
    options: Annotated[str | None, Form(description="A JSON object with the keys of a saved mapping.")] = None,
    at: Annotated[str | None, Form(description="LAT,LON of a buoy or another point source.")] = None,
) -> ReadOptions:
    try:
        values = json.loads(options or "{}")
    except (ValueError, RecursionError):
        values = None
    if not isinstance(values, dict):
        raise InputError('options must be a JSON object, such as {"day_first": true}.')
    return read_options(values | ({"at": at} if at else {}))


Uploads = Annotated[dict[str, Path], Depends(_uploads)]
Options = Annotated[ReadOptions, Depends(_options)]


@router.post("/imports", responses={422: {"model": ImportReply}})
def import_files(
    request: Request,
    response: Response,
    store: StoreOf,
    uploads: Uploads,
    options: Options,
    vessel: Annotated[str | None, Form()] = None,
) -> ImportReply:
    """Each file is stored whole or not at all. If any is refused the status is 422, and the others are stored."""
    results = import_uploads(store, uploads, vessel=vessel or None, options=options)
    if any(result.outcome == "imported" for result in results):
        assess_soon(request)
    errors = "\n".join(result.error for result in results if result.error)
    response.status_code = 422 if errors else 200
    return ImportReply(detail=errors or None, imports=results)


@router.get("/imports")
def imports(
    store: StoreOf,
    vessel: str | None = None,
    limit: Annotated[int, Query(ge=1, le=10_000)] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9)] = 0,
) -> list[ImportRecord]:
    """Newest first."""
    return list_imports(store, vessel=vessel, limit=limit, offset=offset)


@router.delete("/imports/{import_id}")
def undo(request: Request, store: StoreOf, import_id: int) -> ImportRecord:
    """Takes an import back."""
    record = undo_import(store, import_id)
    assess_soon(request)
    return record


@router.post("/preview")
def preview_file(uploads: Uploads, options: Options) -> Preview:
    """How the first file would be read. Others are those that a fleet file names. Nothing is stored."""
    name, path = next(iter(uploads.items()))
    return preview(path, options, name=name, locate=among(uploads))


@router.post("/rainflow")
def rainflow(
    uploads: Uploads,
    options: Options,
    column: Annotated[str | None, Form()] = None,
    curve: Annotated[str | None, Form()] = None,
    raw: Annotated[bool, Form()] = False,
) -> RainflowCount:
    """The rainflow count of one signal. Nothing is stored."""
    if len(uploads) > 1:
        raise InputError("Send one file.")
    ((name, path),) = uploads.items()
    return count_signal(path, options, name=name, column=column, curve=curve, raw=raw)
