"""Numbers as people and spreadsheets write them."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from hullwatch.models.units import Array, Mask

_NUMBER = r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$"
_EMPTY = r"(?i)^(|nan|n/?a|#n/a|n\.a\.?|null|none|nil|mm|-+|—|–|\?|[+-]?inf|unknown|undefined)$"
_MARK_AND_OTHER = ((",", "."), (".", ","))
_GROUPED = {mark: rf"^[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(\{other}\d*)?$" for mark, other in _MARK_AND_OTHER}


def matches(text: pa.Array, pattern: str) -> Mask:
    return pc.match_substring_regex(text, pattern).to_numpy(zero_copy_only=False)


def plain(cells: pa.Array) -> Array | None:
    """The fast way, for a column in which every cell is an ordinary number."""
    if pa.types.is_temporal(cells.type):
        return None
    try:
        values = cells.cast(pa.float64(), safe=False).to_numpy(zero_copy_only=False, writable=True)
    except pa.ArrowException:
        return None
    values[np.isinf(values)] = np.nan
    return values


def decimal_mark(text: pa.Array) -> str | None:
    """The mark that most cells prove to be the decimal one. 1,234 and 1.234 prove nothing."""
    proofs = {}
    for mark, other in _MARK_AND_OTHER:
        decimal = matches(text, rf"^[+\-−]?[\d\{other}' \x{{a0}}\x{{202f}}]*\{mark}\d+([eE][+-]?\d+)?$")
        proofs[mark] = int((decimal & ~matches(text, _GROUPED[mark])).sum())
    return max(proofs, key=lambda mark: proofs[mark]) if any(proofs.values()) else None


def first_doubtful(text: pa.Array) -> int | None:
    doubtful = matches(text, r"^[+-]?[1-9]\d{0,2},\d{3}$")
    return int(doubtful.argmax()) if doubtful.any() else None


def without_unit(text: pa.Array, unit: str | None) -> pa.Array:
    """Takes a degree sign, or the column's own unit, off the end of each cell."""
    ending = "°T?|º" + (f"|{unit}" if unit and re.fullmatch(r"[A-Za-zµ/]+", unit) else "")
    return pc.replace_substring_regex(text, rf"(?i)\s*({ending})$", "")


def parse(text: pa.Array, decimal: str) -> tuple[Array, Mask]:
    """The values, and which cells hold something that is no number."""
    if not pc.all(pc.string_is_ascii(text)).as_py():
        text = pc.utf8_normalize(text, "NFKC")
    # A typographer's minus, and an accountant's two.
    text = pc.replace_substring_regex(text, r"^[−–]([\d.,].*)$|^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2\3")
    text = pc.replace_substring_regex(text, r"^'|^=\x22|\x22$", "")
    text = pc.replace_substring_regex(text, r"[ '’\x{a0}\x{202f}](\d{3})\b", r"\1")
    thousands = "." if decimal == "," else ","
    text = pc.if_else(pa.array(matches(text, _GROUPED[thousands])), pc.replace_substring(text, thousands, ""), text)
    # A comma that groups no thousands can only be a decimal one, whatever the rest of the column does.
    text = pc.replace_substring(text, ",", ".")
    good = matches(text, _NUMBER)
    values = pc.if_else(pa.array(good), text, None).cast(pa.float64()).to_numpy(zero_copy_only=False)
    return np.where(np.isfinite(values), values, np.nan), ~good & ~matches(text, _EMPTY)
