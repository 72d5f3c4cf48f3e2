"""Offsets from UTC, as they are written."""

import re

_OFFSET = re.compile(r"(?:UTC|GMT|UT|Z)?\s*(?:([+-]?)\s*(\d{1,2})(?::?(\d\d)|[.,](\d+))?\s*h?)?", re.IGNORECASE)
# Only abbreviations that mean one thing. CST, IST and BST do not.
_ZONES = {"EST": -5, "EDT": -4, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "CET": 1,
          "CEST": 2, "EET": 2, "EEST": 3, "JST": 9, "KST": 9, "SGT": 8, "AEST": 10, "NZST": 12}  # fmt: skip


def utc_offset(text: str) -> float | None:
    """Seconds east of UTC, from text such as `+09:00`, `UTC-3.5`, `Z` or `EDT`."""
    text = text.strip().replace("−", "-")
    if text.upper() in _ZONES:
        return _ZONES[text.upper()] * 3600.0
    match = _OFFSET.fullmatch(text)
    if not text or not match or int(match[3] or 0) > 59:
        return None
    hours = float(f"{match[2] or 0}.{match[4] or 0}") + int(match[3] or 0) / 60
    return None if hours > 14 else hours * (-3600 if match[1] == "-" else 3600)
