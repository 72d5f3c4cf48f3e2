"""The `study` commands. A flag sets the study file's key of the same name."""

import functools
import inspect
from collections.abc import Callable
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, get_args

import typer

from hullwatch.cli import output
from hullwatch.cli.flags import Json
from hullwatch.errors import InputError

if TYPE_CHECKING:
    from hullwatch.service.studies.result import StudyResult

app = typer.Typer(no_args_is_help=True, help="Rule check, route studies, what-ifs and more.", rich_markup_mode=None)
_ROWS_SHOWN = 150


def _flag(metavar: str, help: str) -> Any:
    return typer.Option(metavar=metavar, help=help, show_default=False)


_FLAGS: dict[str, Any] = {
    "fleet": Annotated[Path | None, _flag("FILE", "Take the ship from this fleet file, not from the database.")],
    "vessel": Annotated[str | None, _flag("ID", "The vessel, where there are several.")],
    "detail": Annotated[str | None, _flag("ID", "The detail.")],
    "climate": Annotated[str | None, _flag("NAME", "Another wave climate.")],
    "curve": Annotated[str | None, _flag("NAME", "The S-N curve.")],
    "length": Annotated[float | None, _flag("M", "The rule length.")],
    "moment_range": Annotated[float | None, _flag("MNM", "The wave moment's range at 1e-4.")],
    "breadth": Annotated[float | None, _flag("M", "With the block coefficient, for the rule's own moment.")],
    "block_coefficient": Annotated[float | None, _flag("CB", "See --breadth.")],
    "section_modulus": Annotated[float | None, _flag("M3", "The net section modulus at the deck.")],
    "scf": Annotated[float | None, _flag("N", "Stress concentration factor (1).")],
    "years": Annotated[float | None, _flag("N", "The design life (25).")],
    "hs_m": Annotated[float | None, _flag("M", "Significant wave height.")],
    "tp_s": Annotated[float | None, _flag("S", "Peak period.")],
    "loading": Annotated[str | None, _flag("NAME", "The loading condition (the first).")],
}
_DETAIL = "fleet vessel detail"
_COMMANDS = {
    "route": ("Damage by zone, passage and month, from a list of trips.", _DETAIL),
    "passages": ("Damage by passage and month, from a ship's own ledger.", "vessel detail"),
    "causes": ("Actual against design damage, split into its causes.", "vessel detail"),
    "climate": ("Learn climates by zone and month from the imported seas; --csv saves them.", "vessel"),
    "rule": (
        "The hull-girder fatigue check of the Common Structural Rules.",
        "length moment_range breadth block_coefficient section_modulus curve scf years",
    ),
    "long-term": ("The long-term distribution of a detail's stress, and its Weibull fit.", f"{_DETAIL} climate"),
    "side-shell": ("Damage to side longitudinals from pressure and from the hull girder.", _DETAIL),
    "craft": ("The section modulus that a fast craft needs, and its sensitivity.", _DETAIL),
    "craft-curves": ("Required section modulus against length, over fast craft.", "fleet vessel"),
    "frame": ("Life of a bulk carrier's frame against length and hold loading.", "curve climate"),
    "what-if": ("Remaining life with another trade, a speed limit, a better detail or corrosion.", _DETAIL),
    "polar": ("Damage rate in one sea, by speed and heading.", f"{_DETAIL} hs_m tp_s loading"),
}


def _study(
    name: str,
    file: Annotated[Path | None, typer.Argument(help="A study file, in YAML.", show_default=False)] = None,
    example: Annotated[bool, typer.Option("--example", help="Run the ready example.")] = False,
    plot: Annotated[Path | None, _flag("FILE", "Draw the chart as .png, .svg or .pdf.")] = None,
    csv: Annotated[Path | None, _flag("FILE", "Write the main table.")] = None,
    json: Json = False,
    **flags: Any,
) -> None:
    from hullwatch.service.studies import catalogue, export

    kind: Any = output.format_of(plot, get_args(export.PlotFormat), "--plot")
    if file and example:
        raise typer.BadParameter("give a study file or --example, not both.")
    keys = {
        key: str(value.resolve()) if isinstance(value, Path) else value
        for key, value in flags.items()
        if value is not None
    }
    result = catalogue.run_example(name, keys) if example else catalogue.run_study(name, keys, file=file)
    if plot:
        output.write_file(plot, export.as_plot(result, kind))
    if csv:
        output.write_file(csv, export.as_csv(result).encode())
    return output.print_json(result) if json else _print(result)


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if 1000 <= abs(value) < 1e6 else output.number(value)
    return "–" if value is None else f"{value:%Y-%m-%d}" if isinstance(value, datetime) else str(value)


def _print(result: "StudyResult") -> None:
    for title, value in result.figures().items():
        output.say(f"{title}: {_text(value)}")
    for rows in result.tables().values():
        output.say()
        if len(rows) > _ROWS_SHOWN:
            output.say(f"A table of {len(rows):,} rows is left out here. --json has it, and --csv the main table.")
            continue
        fields = type(rows[0]).model_fields
        is_number = {name: any(isinstance(getattr(row, name), float | int) for row in rows) for name in fields}
        headers = [">" * is_number[name] + (field.title or name) for name, field in fields.items()]
        output.print_table(headers, ([_text(value) for _, value in row] for row in rows))
    for index, note in enumerate(result.notes):
        output.say("\n" * (index == 0) + f"Note: {note}")


def _command(name: str, flags: list[str]) -> Callable[..., None]:
    shared = list(inspect.signature(_study).parameters.values())[1:-1]
    own = [
        inspect.Parameter(flag, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=_FLAGS[flag]) for flag in flags
    ]
    command: Any = functools.partial(_study, name)
    command.__name__, command.__signature__ = name, inspect.Signature([*shared, *own])
    command.__annotations__ = {each.name: each.annotation for each in (*shared, *own)}
    return command


for _name, (_help, _flags) in _COMMANDS.items():
    app.command(_name, help=_help)(_command(_name, _flags.split()))


@app.command()
def examples(folder: Annotated[Path, typer.Argument(help="A new folder.")]) -> None:
    """Copy the examples' files, to start your own study from."""
    import shutil

    from hullwatch.service.studies.catalogue import EXAMPLES

    try:
        shutil.copytree(EXAMPLES, folder)
    except OSError as error:
        raise InputError(f"{folder} cannot be made ({error.strerror}). Name a new folder.") from None
    output.say(f"Try: hullwatch study what-if {folder / 'what-if.yaml'}")
