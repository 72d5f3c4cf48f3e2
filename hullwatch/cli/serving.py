"""Commands that run the service."""

import errno
import os
import socket
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullwatch.cli import output
from hullwatch.cli.flags import Json, time_option
from hullwatch.errors import HullwatchError

if TYPE_CHECKING:
    from hullwatch.service.store import Store

_DEFAULT_PORT = 8000
Port = Annotated[int | None, typer.Option(min=0, max=65535, help="8000 by default; 0 takes any free port.")]
AssessEvery = Annotated[
    float, typer.Option(min=0, metavar="SECONDS", envvar="HULLWATCH_ASSESS_EVERY", help="0 turns the timer off.")
]


def serve(port: Port = None, assess_every: AssessEvery = 900) -> None:
    """Serve the dashboard and the API on this machine, and keep the ledger up to date."""
    from hullwatch.service.store import open_store

    with _listen(_DEFAULT_PORT if port is None else port) as listener, open_store() as store:
        _serve(store, listener, assess_every)


def demo(
    port: Port = None,
    serve: Annotated[bool, typer.Option(help="Serve the dashboard afterwards.")] = True,
    seed: Annotated[int, typer.Option(min=0)] = 1,
    as_of: Annotated[datetime | None, time_option("--as-of", help="The sample's last day, not today.")] = None,
    json: Json = False,
) -> None:
    """Build a simulated fleet, show its worst details, and serve the dashboard.

    It lives in ./hullwatch-demo, apart from your own data, unless HULLWATCH_DATA or HULLWATCH_DATABASE_URL is set.
    """
    from hullwatch.service.sample.build import build_sample
    from hullwatch.service.status import status
    from hullwatch.service.store import open_store

    folder = Path(os.environ.get("HULLWATCH_DATA") or "hullwatch-demo")
    with open_store(folder, os.environ.get("HULLWATCH_DATABASE_URL")) as store:
        build_sample(store, folder / "sample", seed=seed, as_of=as_of or datetime.now(UTC), progress=output.warn)
        rows = status(store)
        if json:
            output.print_json(rows)
        else:
            output.say(f"\nThe worst 10 of {len(rows)} details. All ships and all data are simulated.\n")
            output.print_status(rows[:10], with_notes=False)
        if serve:
            with _listen(_DEFAULT_PORT if port is None else port, or_any=port is None) as listener:
                _serve(store, listener, 0 if as_of else 900)


def _listen(port: int, or_any: bool = False) -> socket.socket:
    """On loopback only, as there is no sign-in."""
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError as error:
        if or_any and error.errno == errno.EADDRINUSE:
            return _listen(0)
        raise HullwatchError(
            f"Cannot listen on port {port} ({os.strerror(error.errno or 0)}). Pass --port with another."
        ) from None


def _serve(store: "Store", listener: socket.socket, assess_every: float) -> None:
    import logging

    import uvicorn

    from hullwatch.dashboards.pages import add_pages
    from hullwatch.service.api.app import create_api

    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s", force=True)
    app = add_pages(create_api(store, assess_every=assess_every))
    output.warn(f"\nDashboard: http://127.0.0.1:{listener.getsockname()[1]}/  (Ctrl-C stops it)")
    uvicorn.Server(uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=10)).run([listener])
