"""Failures, as HTTP replies."""

from pathlib import Path
from tempfile import gettempdir
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from hullwatch import errors
from hullwatch.service.access.sessions import THROTTLE_SECONDS
from hullwatch.storage.kept_files import cannot_write

_STATUSES: dict[type[Exception], int] = {
    errors.ThrottledError: 429,
    errors.SignInError: 401,
    errors.ForbiddenError: 403,
    errors.NotFoundError: 404,
    errors.StorageError: 503,
    errors.HullwatchError: 422,
}
_HEADERS = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": str(THROTTLE_SECONDS)}}


class Problem(BaseModel):
    detail: str


PROBLEMS: dict[int | str, dict[str, Any]] = {code: {"model": Problem} for code in (400, 401, 403, 404, 422, 503)}


def status_of(error: Exception) -> int:
    if isinstance(error, HTTPException):
        return 503 if isinstance(error.__cause__, OSError) else error.status_code
    return next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 500)


def explain_failures(app: FastAPI) -> None:
    def reply(words: str, code: int, headers: Any = None) -> JSONResponse:
        return JSONResponse({"detail": words.encode(errors="replace").decode()}, code, headers or _HEADERS.get(code))

    @app.exception_handler(errors.HullwatchError)
    async def expected(_: Request, error: errors.HullwatchError) -> JSONResponse:
        return reply(str(error), status_of(error))

    @app.exception_handler(RequestValidationError)
    async def invalid(_: Request, failure: RequestValidationError) -> JSONResponse:
        """FastAPI's own reply repeats what was sent, which may be a password."""
        lines = [
            f"{'.'.join(map(str, each['loc'][1:])) or 'The request'}: {each['msg'].removeprefix('Value error, ')}"
            for each in failure.errors()[:10]
        ]
        return reply("\n".join(lines), 422)

    @app.exception_handler(HTTPException)
    async def refused(_: Request, error: HTTPException) -> JSONResponse:
        cause = error.__cause__  # An upload that cannot be written is reported as a body that cannot be parsed.
        words = str(cannot_write(Path(gettempdir()), cause)) if isinstance(cause, OSError) else str(error.detail)
        return reply(words, status_of(error), error.headers)
