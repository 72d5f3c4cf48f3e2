"""Counts a strain file into windows, here or on a worker, and leaves them beside the staged file."""

import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from hullwatch.errors import StorageError
from hullwatch.ingest import formats
from hullwatch.ingest.input_file import InputFile
from hullwatch.ingest.options import ReadOptions
from hullwatch.ingest.readings import CyclesReading, StrainReading
from hullwatch.ingest.report import Report
from hullwatch.ingest.strain.windows import windows_of
from hullwatch.ingest.window import Window
from hullwatch.service.workers import Workers
from hullwatch.storage.kept_files import KeptFiles
from hullwatch.storage.store import Store


@dataclass(frozen=True)
class Counted:
    place: Path
    """From the folder of kept files, which a worker may see under another path."""
    count: int
    channels: list[str]
    report: Report

    def windows(self, files: KeptFiles) -> Iterator[Window]:
        with (files.folder / self.place).open("rb") as stream:
            for _ in range(self.count):
                yield pickle.load(stream)


def start(
    store: Store, workers: Workers | None, file: InputFile, reading: StrainReading | CyclesReading
) -> Callable[[], Counted]:
    """Gives a function that waits for the count, after which the file's report is whole."""
    if not (workers and workers.ahead):
        return cache(lambda: _count(store.files, file, reading))
    place = file.path.relative_to(store.files.folder)
    wait = workers.start(_count_elsewhere, place, file.name, file.options, file.report.notes)

    @cache
    def result() -> Counted:
        counted = wait()
        file.report = counted.report
        return counted

    return result


def _count_elsewhere(store: Store, place: Path, name: str, options: ReadOptions, notes: list[str]) -> Counted:
    if not (path := store.files.folder / place).is_file():
        raise StorageError(f"A worker cannot see {name}. Put HULLWATCH_DATA on storage that all of them share.")
    file = InputFile(path, name, options)
    file.report.notes = list(notes)
    reading = formats.read(file)
    assert isinstance(reading, StrainReading | CyclesReading)
    return _count(store.files, file, reading)


def _count(files: KeptFiles, file: InputFile, reading: StrainReading | CyclesReading) -> Counted:
    path = file.path.with_suffix(".windows")
    count = 0
    with files.explained(), path.open("wb") as stream:
        for window in windows_of(file, reading):
            pickle.dump(window, stream)
            count += 1
    channels = reading.units if isinstance(reading, StrainReading) else sorted({w.channel for w in reading.windows})
    return Counted(path.relative_to(files.folder), count, list(channels), file.report)
