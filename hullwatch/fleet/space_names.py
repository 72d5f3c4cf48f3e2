"""What the name of a tank, hold or other space says: which space it is, and what the space is used for."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from typing import Literal

from hullwatch.fleet.space_words import standard_words

SpaceUse = Literal["ballast", "cargo", "fuel", "fresh-water", "void", "machinery", "deck", "unknown"]


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_SIDES = _set("port starboard centre")
# What follows such a word is a neighbour, as in "Void above WBT 3".
_RELATIONS = _set("above over below under beneath between btw near beside adjacent at in of iwo")
_VOID = _set("void cofferdam duct-keel pipe-tunnel chain-locker stool")
_MACHINERY = _set("engine pump machinery steering thruster boiler purifier compressor generator shaft treatment")
_DRY_ROOMS = _set("room store stores locker office workshop")
_DECK = _set("deck forecastle poop hatch coaming")
_CONTENTS: dict[SpaceUse, frozenset[str]] = {
    "ballast": _set("ballast heeling antiheeling"),
    "fuel": _set("fuel heavy-fuel diesel gas-oil lube-oil ifo lsfo hsfo vlsfo ulsfo lshfo lsmgo settling sludge"),
    "fresh-water": _set("fresh-water drinking-water distilled feed"),
    "cargo": _set("cargo slop lng lpg"),
}
_OTHER_CONTENTS = _set("oil bilge sewage grey gray black drain overflow cooling mud brine")
# These hold ballast unless the name gives other contents.
_BALLAST_STRUCTURES = _set("fore-peak aft-peak topside hopper double-bottom")
_LIKELY_BALLAST = _BALLAST_STRUCTURES | _set("peak wing double-side")
# "Fore peak" and "Fore peak tank" are one space, but "Deck" and "Deck tank" are two.
_ALWAYS_TANKS = _BALLAST_STRUCTURES.union(*_CONTENTS.values())


@dataclass(frozen=True)
class SpaceName:
    """A space's name in a standard form, which is the same for all its spellings."""

    words: tuple[str, ...]
    """Standard words and numbers, in a standard order, without the sides."""
    sides: frozenset[str]
    """Of port, starboard and centre. `WBT 3 P/S` has two."""

    def includes(self, other: "SpaceName") -> bool:
        """The same space, or a pair of tanks that has the other as one of its sides."""
        return self == other or (self.words == other.words and bool(other.sides) and other.sides < self.sides)

    def may_overlap(self, other: "SpaceName") -> bool:
        """True for `WBT 3` and `WBT 3 port`: the words are the same, and the sides do not contradict each other."""
        return self.words == other.words and not (self.sides and other.sides and self.sides.isdisjoint(other.sides))

    def resembles(self, other: "SpaceName") -> bool:
        """One name says less than the other, as `Tank 3` beside `Ballast tank 3`."""
        own, others = set(self.words) - {"tank"}, set(other.words) - {"tank"}
        return own <= others or others <= own


@lru_cache(maxsize=20_000)
def parse_space(name: str) -> SpaceName:
    words = standard_words(name)
    if _RELATIONS.intersection(words):
        return SpaceName(tuple(words), frozenset())  # Here the order of the words has a meaning.
    terms = {word for word in words if not word.isdecimal()} - _SIDES
    if terms & _BALLAST_STRUCTURES and infer_use(name) == "ballast":
        terms.add("ballast")
    if terms & _ALWAYS_TANKS and not terms & (_DRY_ROOMS | _DECK | {"hold"}):
        terms.add("tank")
    numbers = [word for word in words if word.isdecimal()]
    return SpaceName((*sorted(terms), *numbers) or (name.strip().casefold(),), _SIDES.intersection(words))


@lru_cache(maxsize=20_000)
def space_key(name: str) -> str:
    """Equal for spellings of one space, such as `No.3 WBT (P)` and `Water ballast tank 3 port`."""
    parsed = parse_space(name)
    return " ".join([*parsed.words, *sorted(parsed.sides)])


def first_spellings(names: Iterable[str]) -> dict[str, str]:
    """By `space_key`, the first of the names that has this key."""
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(space_key(name), name)
    return spellings


@lru_cache(maxsize=20_000)
def infer_use(name: str) -> SpaceUse:
    """The use that the name shows. Contents go before structure, so a `DB fuel oil tank` holds fuel."""
    words = standard_words(name)
    own_use = _use_of(set(takewhile(lambda word: word not in _RELATIONS, words)))
    return own_use if own_use != "unknown" else _use_of(set(words))


def _use_of(words: set[str]) -> SpaceUse:
    if words & _VOID:
        return "void"
    if "tank" not in words and "double-bottom" not in words:
        if words & _MACHINERY:
            return "machinery"
        if words & _DRY_ROOMS:
            return "unknown"
        if "hold" in words and not words & {"ballast", "topside"}:
            return "cargo"
        if words & _DECK and not words & (_LIKELY_BALLAST | {"ballast"}):
            return "deck"
    if any("ballast" in word for word in words):  # Other languages join it to the next word.
        return "ballast"
    for use, contents in _CONTENTS.items():
        if words & contents:
            return use
    is_likely_ballast = words & _LIKELY_BALLAST or {"side", "tank"} <= words
    return "ballast" if is_likely_ballast and not words & _OTHER_CONTENTS else "unknown"
