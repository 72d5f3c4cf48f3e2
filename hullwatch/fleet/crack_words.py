"""Whether a surveyor's free text speaks of a crack."""

import re

_CRACK = r"(?:crack|fractur|fissur)\w*"
_DENIED = re.compile(
    rf"\b(?:no|nil|not|without|free (?:of|from)|zero|0)\b[^.;,\n]{{0,40}}?{_CRACK}(?:\s*(?:,|/|or|and)\s*{_CRACK})*"
    rf"|{_CRACK}(?:\s+(?:found|seen|noted))?\W*"
    r"(?:none|nil|no(?!\.? ?\d)|0|free|not (?:found|seen|noted|detected))\s*(?=$|[.;,\n)])"
    rf"|{_CRACK}[ -](?:test|detection|check|inspection|free)\w*|\bfor\s+{_CRACK}",
    re.IGNORECASE,
)


def speaks_of_a_crack(text: str | None) -> bool:
    """True for "Crack 150 mm at toe". False for "No cracks found", "Cracks: nil" and "Checked for cracks"."""
    return re.search(rf"\b{_CRACK}", _DENIED.sub("", text or ""), re.IGNORECASE) is not None
