"""Commands that look after an installation."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullwatch.cli import output
from hullwatch.cli.flags import Json, author, changing

if TYPE_CHECKING:
    from hullwatch.service.operations.backup import Manifest


def backup(file: Annotated[Path, typer.Argument(help="The .zip to write.")], json: Json = False) -> None:
    """Write the database and the kept files to one file. The service can go on running."""
    from hullwatch.service.operations.backup import back_up

    output.format_of(file, ("zip",), "FILE")
    with changing(f"backup {file}") as store, output.progress("Backing up") as on_progress:
        manifest = back_up(store, file, on_progress)
    _show(manifest, f"Wrote {file}", json)


def restore(file: Path, json: Json = False) -> None:
    """Fill an empty installation from a backup."""
    from hullwatch.service.access.audit import audited
    from hullwatch.service.operations import backup
    from hullwatch.storage.store import open_store

    with open_store() as store, output.progress("Restoring") as on_progress:
        manifest = backup.restore(store, file, on_progress)
        with audited(store, f"{author(None)} (command line)", f"restore {file}") as entry:
            entry.note = f"made at {manifest.made_at:%Y-%m-%d %H:%M} UTC"
    _show(manifest, f"Restored the state of {manifest.made_at:%Y-%m-%d %H:%M} UTC", json)


def _show(manifest: "Manifest", words: str, json: bool) -> None:
    if json:
        output.print_json(manifest)
    else:
        output.say(f"{words}: {manifest.tables['imports'].rows:,} imports and {len(manifest.files):,} files.")
    if manifest.uploads_left_out:
        output.warn(f"{manifest.uploads_left_out} uploads were not yet imported, and are not in the backup.")
    if manifest.lost_files:
        output.warn(
            f"These kept files were missing or damaged. Import them again: {', '.join(manifest.lost_files[:20])}"
        )
        raise typer.Exit(1)


def tidy() -> None:
    """Remove leftovers, and compress old chunks on TimescaleDB. `serve` does this every hour."""
    from hullwatch.service.operations import housekeeping
    from hullwatch.storage.store import open_store

    with open_store() as store:
        output.say(f"Compressed {housekeeping.tidy(store)} chunks.")
