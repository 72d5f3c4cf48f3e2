"""Printing. Users' text is never read as markup or passed on as terminal codes."""

import json
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from hullwatch.errors import InputError

if TYPE_CHECKING:
    from pydantic import BaseModel

    from hullwatch.service.assessments.details import DetailStatus
    from hullwatch.service.imports.history import ImportResult

_FLAG_STYLES = {"watch": "yellow", "inspect": "bold dark_orange", "repair": "bold red"}


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]", "?", text)


def say(text: str = "") -> None:
    print(_printable(text), flush=True)


def warn(text: str) -> None:
    print(_printable(text), file=sys.stderr, flush=True)


def print_json(value: "BaseModel | Sequence[Any]") -> None:
    from pydantic_core import to_jsonable_python

    print(json.dumps(to_jsonable_python(value, by_alias=True), indent=1))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A header that starts with > is of a column of numbers."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
    for header in headers:
        table.add_column(header.lstrip(">"), justify="right" if header.startswith(">") else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(_printable(cell), _FLAG_STYLES.get(cell, "")) for cell in row))
    Console(width=None if sys.stdout.isatty() else 200).print(table)


@contextmanager
def progress(title: str) -> Iterator[Callable[[float], None]]:
    """With the time left: as a bar at a terminal, and elsewhere as a line every half minute."""
    if not sys.stderr.isatty():
        began = last = time.monotonic()

        def line(share: float) -> None:
            nonlocal last
            if (now := time.monotonic()) - last > 30 and 0 < share < 1:
                last, left = now, timedelta(seconds=round((now - began) * (1 / share - 1)))
                warn(f"{title}: {share:.0%}, about {left} left")

        yield line
        return
    from rich import progress as bars
    from rich.console import Console

    columns = title, bars.BarColumn(), bars.TaskProgressColumn(), bars.TimeRemainingColumn(), "left"
    with bars.Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
        speed_estimate_period=600,
    ) as bar:
        task = bar.add_task(title, total=1)
        yield lambda share: bar.update(task, completed=share)


def format_of(path: Path | None, known: Sequence[str], flag: str) -> str:
    """By the file's name."""
    if (kind := path.suffix.lower().lstrip(".") if path else known[0]) not in known:
        raise typer.BadParameter(f"the name must end in one of .{', .'.join(known)}.", param_hint=flag)
    return kind


def write_file(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written ({error.strerror}).") from None


def number(value: float | None, digits: int = 4) -> str:
    return "" if value is None else f"{value:.{digits}g}"


def percent(value: float | None) -> str:
    return "" if value is None else f"{value:.0%}"


def print_import(result: "ImportResult") -> None:
    if result.error:
        warn(result.error)
        return
    if result.outcome == "skipped":
        say(f"{result.name}: skipped. {result.notes[0]}")
        return
    noun = {"fleet": "vessel", "voyage-log": "fix", "strain": "window"}.get(result.kind or "", "time")
    plural = "" if result.records == 1 else "es" if noun == "fix" else "s"
    span = f", {result.start:%Y-%m-%d} to {result.end:%Y-%m-%d}" if result.start else ""
    whose = f" of {', '.join(result.vessels[:8])}" if result.vessels else ""
    state = f"import {result.id}" if result.outcome == "imported" else f"already there as import {result.id}"
    say(f"{result.name}: {result.kind}{whose}, {result.records:,} {noun}{plural}{span} ({state})")
    for note in result.notes if result.outcome == "imported" else []:
        say(f"  {note}")


def print_status(rows: "Sequence[DetailStatus]", period_from: datetime | None = None, with_notes: bool = True) -> None:
    from hullwatch.dashboards.figures import cdr_text, life_text, shares

    def cells(row: "DetailStatus") -> list[str]:
        common = [row.vessel, row.detail, row.flag, cdr_text(row.cdr)]
        if period_from:
            return [*common, *(number(value, 3) for _, value in row.damage), number(sum(v for _, v in row.hours), 6)]
        sources = shares(row.cdr_by_source)
        return [
            *common,
            life_text(row.remaining_life_years),
            percent(row.actual_to_design),
            *(percent(sources.get(name, 0)) for name, _ in row.damage),
        ]

    sources = [">Measured", ">Predicted", ">Assumed"]
    print_table(
        [
            "Vessel",
            "Detail",
            "Flag",
            ">CDR",
            *([*sources, ">Hours"] if period_from else [">Years left", ">Of design", *sources]),
        ],
        map(cells, rows),
    )
    say(f"\nAs of {min(row.as_of for row in rows):%Y-%m-%d %H:%M} UTC.")
    if period_from:
        say(f"The last four columns are the damage and the hours since {period_from:%Y-%m-%d %H:%M %Z}".strip() + ".")
    flagged = [row for row in rows if row.flag != "ok"]
    for row in flagged[:10]:
        say(f"{row.vessel} {row.detail}: {row.reason}")
    noted: dict[tuple[str, str], list[str]] = {}
    for row in rows if with_notes else []:
        for note in row.notes:
            noted.setdefault((row.vessel, note), []).append(row.detail)
    for (vessel, note), details in list(noted.items())[:20]:
        say(f"Note, {vessel} {details[0] if len(details) == 1 else f'({len(details)} details)'}: {note}")
    if len(flagged) > 10 or len(noted) > 20:
        say("--json gives every reason and note.")
