"""Errors in a file. The place and the words are separate values, so that no caller has to take a message apart."""

from dataclasses import dataclass

from hullwatch.errors import InputError


@dataclass(frozen=True)
class Location:
    file: str
    part: str = ""
    """Such as `line 12` or `sheet "Position", row 14`. Empty for the whole file."""

    def __str__(self) -> str:
        return f"{self.file}, {self.part}" if self.part else self.file


@dataclass(frozen=True)
class FileProblem:
    location: Location
    message: str
    keys: tuple[str, ...] = ()
    """The path to a YAML key, with list items in brackets: `("vessels[aurora]", "length_m")`."""

    @property
    def without_location(self) -> str:
        return f"{'.'.join(self.keys)}: {self.message}" if self.keys else self.message

    def __str__(self) -> str:
        return f"{self.location}: {self.without_location}"


class FileError(InputError):
    """One or more problems in a file. Each problem is one line of the message."""

    def __init__(self, first: FileProblem, *others: FileProblem) -> None:
        # An exception travels from a worker as its arguments, so they must be the problems themselves.
        super().__init__(first, *others)
        self.problems = (first, *others)

    def __str__(self) -> str:
        return "\n".join(str(problem) for problem in self.problems)


def file_error(name: str, message: str) -> FileError:
    """An error about a whole file or folder."""
    return FileError(FileProblem(Location(name), message))
