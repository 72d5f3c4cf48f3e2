"""The FastAPI application, without its pages."""

from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from urllib.parse import urlsplit

from fastapi import FastAPI, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse

from hullwatch import __version__
from hullwatch.errors import HullwatchError, NotFoundError, StorageError
from hullwatch.service.api import files, plans, records, results, studies
from hullwatch.service.api.context import Problem
from hullwatch.service.store import Store
from hullwatch.service.timers import Timers

_LOOPBACK_NAMES = ("127.0.0.1", "localhost", "::1")


def create_api(store: Store, *, assess_every: float | None = None) -> FastAPI:
    """With `assess_every` in seconds, the ledger keeps itself up to date."""
    timers = Timers(store, assess_every or 0)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        timers.start()
        yield
        await run_in_threadpool(timers.stop)

    # The stock documentation pages load their scripts from the internet.
    app = FastAPI(
        title="Hullwatch",
        version=__version__,
        lifespan=lifespan,
        docs_url=None,
        redoc_url=None,
        openapi_url="/api/v1/openapi.json",
    )
    app.state.store, app.state.timers = store, timers if assess_every else None
    for router in (files.router, results.router, records.router, plans.router, studies.router):
        app.include_router(router, prefix="/api/v1", responses={404: {"model": Problem}, 503: {"model": Problem}})
    app.middleware("http")(_own_pages_only)

    @app.exception_handler(HullwatchError)
    def explain(_: Request, error: HullwatchError) -> JSONResponse:
        return JSONResponse({"detail": str(error)}, status_of(error))

    @app.get("/healthz", tags=["health"])
    async def healthz() -> dict[str, str]:
        """The process is alive."""
        return {"status": "ok"}

    @app.get("/readyz", tags=["health"])
    def readyz() -> dict[str, str]:
        """The database answers."""
        store.connect().close()
        return {"status": "ok"}

    return app


def status_of(error: HullwatchError) -> int:
    return 404 if isinstance(error, NotFoundError) else 503 if isinstance(error, StorageError) else 422


async def _own_pages_only(request: Request, call_next: Callable[[Request], Awaitable[Response]]) -> Response:
    """There is no sign-in, so another site's page must not reach the service through the user's browser."""
    host, origin = request.headers.get("host", ""), request.headers.get("origin")
    try:
        is_own = urlsplit(f"//{host}").hostname in _LOOPBACK_NAMES and (not origin or urlsplit(origin).netloc == host)
    except ValueError:
        is_own = False
    if not is_own:
        return JSONResponse({"detail": "Hullwatch answers only at localhost, and only to its own pages."}, 403)
    return await call_next(request)
