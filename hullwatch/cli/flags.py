"""Flags that several commands share."""

import functools
import getpass
import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from hullwatch.storage.store import Store

_PANEL = "How to read the file"


def _time(text: str) -> datetime:
    try:
        return datetime.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text} is no time. Write 2024-03-04 or 2024-03-04T12:00Z.") from None


def time_option(*names: str, help: str, panel: str | None = None) -> Any:
    return typer.Option(*names, parser=_time, metavar="TIME", help=help, rich_help_panel=panel)


Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Vessel = Annotated[str | None, typer.Option(metavar="ID", help="Only this vessel.")]
From = Annotated[datetime | None, time_option("--from", help="Start of the period; UTC unless it has a zone.")]
To = Annotated[datetime | None, time_option("--to", "--as-of", help="End of the period.")]
By = Annotated[str | None, typer.Option(metavar="NAME", help="Who makes the change; the login name by default.")]


def author(by: str | None) -> str:
    try:
        return by or getpass.getuser()
    except (KeyError, OSError):  # A container's user may have no name.
        return f"user {os.getuid()}"


@contextmanager
def changing(action: str, by: str | None = None) -> Iterator["Store"]:
    """The store, with the command in the audit trail."""
    from hullwatch.service.access.audit import audited
    from hullwatch.storage.store import open_store

    with open_store() as store, audited(store, f"{author(by)} (command line)", action):
        yield store


def _option(*names: str, metavar: str | None = None, help: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=_PANEL, show_default=False)


_READ_FLAGS: dict[str, Any] = {
    "at": Annotated[str | None, _option(metavar="LAT,LON", help="Where a buoy or other point source lies.")],
    "kind": Annotated[
        str | None, _option(help="voyage-log, sea-states, strain or rao, where the columns do not show it.")
    ],
    "columns": Annotated[
        list[str] | None, _option("--map", metavar="NAME=HEADER", help="Which column holds a quantity.")
    ],
    "units": Annotated[
        list[str] | None, _option("--unit", metavar="[NAME=]UNIT", help="A column's unit, or every gauge's.")
    ],
    "day_first": Annotated[bool | None, _option("--day-first/--month-first", help="The order in 03/04/2024.")],
    "timezone": Annotated[str | None, _option(metavar="ZONE", help="+09:00, Europe/Oslo, or ship for zone time.")],
    "start": Annotated[datetime | None, time_option("--start", help="When elapsed time is zero.", panel=_PANEL)],
    "rate_hz": Annotated[float | None, _option("--rate", metavar="HZ", help="Sample rate of strain with no times.")],
    "period": Annotated[str | None, _option(help="What a plain period column is: tp, tz, tm01 or te.")],
    "wave_direction": Annotated[str | None, _option(help="from or to.")],
    "wave_band_hz": Annotated[float | None, _option("--wave-band", metavar="HZ", help="Where vibration begins (0.4).")],
    "decimal": Annotated[str | None, _option(metavar="MARK", help="The decimal mark: . or ,")],
    "encoding": Annotated[str | None, _option(help="Such as cp1252.")],
    "sheet": Annotated[str | None, _option(help="Only this sheet of a workbook.")],
    "mapping": Annotated[Path | None, _option(metavar="FILE", help="These options, saved as YAML.")],
}


def with_read_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command all the flags above, gathered into its `options` argument."""
    own = [each for each in inspect.signature(command).parameters.values() if each.name != "options"]
    added = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=hint)
        for name, hint in _READ_FLAGS.items()
    ]

    @functools.wraps(command)
    def gathered(**values: Any) -> None:
        options = _read_options({name: values.pop(name) for name in _READ_FLAGS})
        command(options=options, **values)

    gathered.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    gathered.__annotations__ = {each.name: each.annotation for each in (*own, *added)}
    return gathered


def _read_options(flags: dict[str, Any]) -> Any:
    from hullwatch.ingest.mapping import read_mapping
    from hullwatch.ingest.options import read_options

    path = flags.pop("mapping")
    saved = read_mapping(path).model_dump(exclude_unset=True) if path else {}
    if any("=" not in pair for pair in flags["columns"] or []):
        raise typer.BadParameter("give NAME=HEADER, such as hs_m=Waves.", param_hint="--map")
    for key in ("columns", "units"):
        pairs = (pair.split("=", 1) if "=" in pair else ["*", pair] for pair in flags[key] or [])
        flags[key] = saved.get(key, {}) | dict(pairs)
    return read_options(saved | {key: value for key, value in flags.items() if value is not None})
