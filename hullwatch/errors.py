"""The errors that a user is meant to read. Each says where, what, and what to do."""

from collections.abc import Iterable
from difflib import get_close_matches


class HullwatchError(Exception):
    """Base of every expected failure: shown as a message, never as a traceback."""


class InputError(HullwatchError, ValueError):
    """A file, option or argument cannot be used as it is."""


class NotFoundError(HullwatchError, LookupError):
    """A vessel, detail or import that was named does not exist."""


class StorageError(HullwatchError):
    """The database or the data folder cannot be used."""


class SignInError(HullwatchError):
    """It is not known who is asking."""


class ThrottledError(SignInError):
    """Too many sign-ins have failed."""


class ForbiddenError(HullwatchError):
    """The one who asks may not do this."""


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest known one, else a short list."""
    known = list(choices)
    by_lower = {choice.lower(): choice for choice in known}
    if close := get_close_matches(word.lower(), by_lower, n=1):
        return f"Did you mean {by_lower[close[0]]}?"
    more = f" and {len(known) - 12} more" if len(known) > 12 else ""
    return f"Known: {', '.join(known[:12]) or 'none'}{more}."
