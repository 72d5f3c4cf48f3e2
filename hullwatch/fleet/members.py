"""Which structural members are critical, by the names that they go by."""

import re

# The oil- or watertight envelope, primary members, and the places where cracks have sunk ships.
_CRITICAL = re.compile(
    "|".join(
        [
            r"shell|bulkhead|\bbhd\b|girder|web ?frame|stringer|coaming",
            r"(side|bottom|\bbtm) ?(long|l ?\d)",
            r"(deck|\bdk|bottom|\bbtm|side) ?(plat|plt)",
            r"hatch.*(corner|cnr|crnr)|corner.*hatch",
            r"knuckle|hopper ?(corner|knu?ck|knkl)",
            r"(she[ea]r|bilge|keel) ?(strake|str\b)|^(main|upper|strength) deck$",
            r"(hold|side|main) ?(frame|frms?\b|frs?\b)",
        ]
    )
)
_SAYS_NO_PLACE = {"plate", "plating", "insert", "weld", "butt", "seam", "bracket", "toe", "edge", "free", "stiffener"}


def plain_words(text: str) -> str:
    """`HatchCorner_3` and `hatch-corner 3` as `hatch corner 3`."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return " ".join(re.findall(r"[^\W_]+", parted.casefold()))


def is_critical_member(text: str) -> bool:
    """Whether a member's name, or a detail's name or id, names a critical member."""
    return bool(_CRITICAL.search(plain_words(text)))


def says_no_place(member: str | None) -> bool:
    """For no member, or one such as `insert plate`, which could be anywhere in the hull."""
    return set(plain_words(member or "").split()) <= _SAYS_NO_PLACE
