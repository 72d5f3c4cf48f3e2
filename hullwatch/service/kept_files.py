"""Imported files, kept whole under their SHA-256."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory, mkstemp

from hullwatch.errors import StorageError


@dataclass(frozen=True)
class Staged:
    path: Path
    sha256: str


class KeptFiles:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    @contextmanager
    def scratch(self) -> Iterator[Path]:
        """A folder on the same disk, so that a staged file is kept by renaming it."""
        try:
            (self._folder / "scratch").mkdir(parents=True, exist_ok=True)
            temporary = TemporaryDirectory(dir=self._folder / "scratch")
        except OSError as error:
            raise self._cannot_write(error) from error
        with temporary as name:
            yield Path(name)

    def stage(self, source: Path, scratch: Path) -> Staged:
        """A copy to read from, so that what is kept is what was read, even if a logger is still writing."""
        digest = hashlib.sha256()
        try:
            handle, name = mkstemp(dir=scratch)
            with os.fdopen(handle, "wb") as target, source.open("rb") as stream:
                while block := stream.read(2**20):
                    digest.update(block)
                    target.write(block)
        except OSError as error:
            raise self._cannot_write(error) from error
        return Staged(Path(name), digest.hexdigest())

    def keep(self, staged: Staged) -> None:
        """On the disk for good, before the import that names it is committed."""
        target = self._place(staged.sha256)
        try:
            target.parent.mkdir(exist_ok=True)
            staged.path.replace(target)
            for path in (target, target.parent, self._folder):
                handle = os.open(path, os.O_RDONLY)
                try:
                    os.fsync(handle)
                finally:
                    os.close(handle)
        except OSError as error:
            raise self._cannot_write(error) from error

    def path(self, sha256: str, name: str) -> Path:
        if not (path := self._place(sha256)).is_file():
            raise StorageError(
                f"The kept copy of {name} is not in {self._folder}. Point HULLWATCH_DATA at the folder that "
                "goes with this database, or import the file again."
            )
        return path

    def _place(self, sha256: str) -> Path:
        return self._folder / sha256[:2] / sha256

    def _cannot_write(self, error: OSError) -> StorageError:
        return StorageError(f"Cannot write to {self._folder} ({error.strerror}). Check its space and permissions.")
