"""Commands of the fracture database."""

from pathlib import Path
from typing import Annotated, Any, Literal, get_args

import typer

from hullwatch.cli import output
from hullwatch.cli.flags import By, Json, Vessel, author, changing

app = typer.Typer(rich_markup_mode=None)
ShipClass = Annotated[str | None, typer.Option("--class", metavar="NAME", help="Only this class of ships.")]
Kind = Annotated[Literal["fracture", "inspection", "repair"], typer.Option(help="What the rows are.")]
_DISTRIBUTIONS = {
    "transverse": ("Across the ship, positive to port", "From m"),
    "vertical": ("Above the base line", "From m"),
    "lengthwise": ("Along the ship, from aft", "From m"),
    "by_frame": ("By frame", "Frame"),
    "by_year": ("By year", "Year"),
}


@app.callback(invoke_without_command=True)
def fractures(context: typer.Context, vessel: Vessel = None, ship_class: ShipClass = None, json: Json = False) -> None:
    """List fractures; import and export them, and inspections and repairs."""
    if context.invoked_subcommand:
        return None
    from hullwatch.service.inspections.editing import list_fractures
    from hullwatch.service.inspections.placing import HOW_TO_ANSWER, question_about
    from hullwatch.storage.store import open_store

    with open_store() as store:
        found = list_fractures(store, vessel=vessel, ship_class=ship_class)
    if json:
        return output.print_json(found)
    columns = ("id", "vessel", "date", "state", "detail", "space", "frame", "longitudinal", "member", "size_class")
    rows = []
    for each in found:
        cells = {column: str(getattr(each, column) or "") for column in columns}
        cells["detail"] += " (matched)" if each.detail_is_matched else "in doubt" if each.possible_details else ""
        rows.append(list(cells.values()))
    output.print_table([each.replace("_", " ").capitalize() for each in columns], rows)
    if questions := [question_about(f.id, f.vessel, f.possible_details) for f in found if f.possible_details]:
        output.say("\n".join(["", *questions, HOW_TO_ANSWER]))
    return None


@app.command()
def place(
    fracture: int,
    detail: Annotated[str | None, typer.Option(metavar="ID", help="The detail that the fracture is at.")] = None,
    no_detail: Annotated[bool, typer.Option("--no-detail", help="It is at none of the modelled details.")] = False,
    by: By = None,
) -> None:
    """Say which modelled detail a fracture is at."""
    from hullwatch.service.inspections.editing import place_fracture

    if bool(detail) == no_detail:
        raise typer.BadParameter("give either --detail ID or --no-detail.")
    with changing(f"fractures place {fracture}", by) as store:
        place_fracture(store, fracture, detail, by=author(by))
    where = f"the detail {detail}" if detail else "none of the modelled details"
    output.say(f"Fracture {fracture} is at {where}. Next: `hullwatch assess`.")


@app.command("import")
def import_(
    file: Path,
    kind: Kind = "fracture",
    vessel: Annotated[str | None, typer.Option(metavar="ID", help="For rows that name no ship.")] = None,
    day_first: Annotated[
        bool | None, typer.Option("--day-first/--month-first", help="The order in 03/04/2024.")
    ] = None,
    encoding: Annotated[str | None, typer.Option(help="Such as cp1252.")] = None,
    by: By = None,
    json: Json = False,
) -> None:
    """Store the rows of a CSV or xlsx table: all of them, or none."""
    from hullwatch.ingest.options import read_options
    from hullwatch.service.inspections.exchange import import_records

    options = read_options({"day_first": day_first, "encoding": encoding})
    with changing(f"fractures import {file}", by) as store:
        result = import_records(store, file, kind, by=author(by), vessel=vessel, options=options)
    counts = f"{result.added} added, {result.changed} changed, {result.unchanged} already there."
    counts += " Next: `hullwatch assess`." * bool(result.added or result.changed)
    return output.print_json(result) if json else output.say("\n".join([counts, *result.notes]))


@app.command()
def export(file: Path, kind: Kind = "fracture", vessel: Vessel = None) -> None:
    """Write them as .xlsx or .csv, which can be corrected and imported again."""
    from hullwatch.service.inspections.exchange import export_records
    from hullwatch.storage.store import open_store

    form: Any = output.format_of(file, ("xlsx", "csv"), "FILE")
    with open_store() as store:
        output.write_file(file, export_records(store, kind, form, vessel=vessel))


@app.command()
def summary(vessel: Vessel = None, ship_class: ShipClass = None, json: Json = False) -> None:
    """Distributions, the trend, repeat sites, and clusters that should become details."""
    from hullwatch.fleet.records import SizeClass
    from hullwatch.service.inspections.summary import Distribution, summarise_fractures
    from hullwatch.storage.store import open_store

    with open_store() as store:
        found = summarise_fractures(store, vessel=vessel, ship_class=ship_class)
    if json:
        return output.print_json(found)
    output.say(f"{found.count} fractures.")
    for name, each in found:
        if isinstance(each, Distribution) and each.bins:
            title, unit = _DISTRIBUTIONS[name]
            output.say(f"\n{title}" + f", without {each.unplaced} whose place is not given" * bool(each.unplaced))
            sizes = [size for size in (*get_args(SizeClass), "unknown") if any(size in b.by_size for b in each.bins)]
            rows = (
                [f"{b.start:g}", str(len(b.fractures)), *(str(b.by_size.get(size, "")) for size in sizes)]
                for b in each.bins
            )
            output.print_table([f">{header}" for header in (unit, "All", *sizes)], rows)
    for words, sites in (("Repeat site", found.repeat_sites), ("Not modelled, and should be", found.proposed_details)):
        for site in sites:
            output.say(f"{words}: {site.place}, {len(site.fractures)} fractures on {', '.join(site.vessels)}.")
    return None


@app.command()
def history(record: int, json: Json = False) -> None:
    """Who changed what in a record, and when."""
    from hullwatch.service.inspections.editing import record_history
    from hullwatch.storage.store import open_store

    with open_store() as store:
        versions = record_history(store, record)
    rows = (
        [
            f"{v.changed_at:%Y-%m-%d %H:%M}",
            v.changed_by,
            "withdrawn" if v.withdrawn else ", ".join(f"{key}: {value}" for key, value in v.changes.items()),
        ]
        for v in versions
    )
    return output.print_json(versions) if json else output.print_table(["When", "Who", "What"], rows)
