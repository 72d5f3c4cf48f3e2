"""Commands that look after an installation."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hullwatch.cli import output
from hullwatch.cli.flags import Json, author, changing

if TYPE_CHECKING:
    from hullwatch.service.operations.backup import Manifest


def backup(
    file: Annotated[Path, typer.Argument(help="The backup file to write. The name must end in .zip.")],
    json: Json = False,
) -> None:
    """Save the database and the imported files in one backup file.

    You do not need to stop the service.
    """
    from hullwatch.service.operations.backup import back_up

    output.format_of(file, ("zip",), "FILE")
    with changing(f"backup {file}") as store, output.progress("Backing up") as on_progress:
        manifest = back_up(store, file, on_progress)
    _show(manifest, f"Wrote {file}", json)


def restore(
    file: Annotated[Path, typer.Argument(help="A file that `hullwatch backup` wrote.")], json: Json = False
) -> None:
    """Restore a backup into an empty installation."""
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
            "Import these files again, because the stored copies were missing or damaged: "
            f"{', '.join(manifest.lost_files[:20])}"
        )
        raise typer.Exit(1)


def tidy() -> None:
    """Remove temporary files, and compress old data.

    Only a TimescaleDB database is compressed. `hullwatch serve` tidies automatically every hour.
    """
    from hullwatch.service.operations import housekeeping
    from hullwatch.storage.store import open_store

    with open_store() as store:
        output.say(f"Compressed {output.counted(housekeeping.tidy(store), 'block')} of old data.")
