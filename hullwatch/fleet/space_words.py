"""Turns the name of a space into standard words: `No.3 W.B.Tk (P)` into `3 ballast tank port`."""

import re
from itertools import product
from unicodedata import normalize

# Each standard word with its spellings. These are written without spaces or points, so `wb` is `W.B.` too.
_CONTENTS = {
    "ballast": "ballast waterballast ballastwater seawaterballast segregatedballast wb bw swb",
    "cargo": "cargo cargooil crudeoil co",
    "slop": "slop slops",
    "fuel": "fuel fueloil bunker bunkers fo",
    "heavy-fuel": "heavyfuel heavyfueloil hfo",
    "diesel": "diesel dieseloil marinedieseloil do mdo",
    "gas-oil": "gasoil marinegasoil mgo",
    "lube-oil": "lube lubeoil luboil lubricatingoil lo",
    "fresh-water": "freshwater fw",
    "drinking-water": "potable potablewater drinkingwater",
}
_STRUCTURES = {
    "fore-peak": "forepeak forwardpeak fwdpeak fp",
    "aft-peak": "aftpeak afterpeak ap",
    "topside": "topside upperwing topwing ts",
    "hopper": "hopper hopperside bilgehopper lowerhopper lowerwing",
    "double-bottom": "doublebottom dblbottom dblbtm db",
    "wing": "wing",
}
_OTHERS = {
    "tank": "tank tanks tk tks tnk",
    "ballast tank": "sbt",
    "cargo tank": "ct",
    "hold": "hold holds cargohold drycargohold ch",
    "void": "void voids voidspace voidtank drytank dryspace",
    "cofferdam": "cofferdam cofferdams coff cd",
    "duct-keel": "ductkeel",
    "pipe-tunnel": "pipetunnel pipeduct",
    "chain-locker": "chainlocker",
    "double-side": "doubleside doublehull doubleskin",
    "engine room": "engineroom engroom engrm er",
    "pump room": "pumproom pumprm",
    "room": "rm",
    "deck": "dk",
    "main deck": "maindeck maindk",
    "forecastle": "focsle fcsle",
    "forward": "fwd fore",
    "aft": "after",
}
# These count only as one whole word: `PS` is the port side, but `P/S` is both sides.
_WHOLE_WORDS = {
    "port": "p ps prt portside",
    "starboard": "s sb stb stbd starb starboardside stbdside",
    "centre": "c ctr cntr center",
    "2": "ii",
    "3": "iii",
    "4": "iv",
    "6": "vi",
    "7": "vii",
    "8": "viii",
    "9": "ix",
}
_BEFORE_A_NUMBER = ("no", "nos", "nr", "num", "number", "n")
_PIECE = re.compile(r"\d+|[^\d\s.,;:()\[\]#°/\\&+_\-–—]+")
# A lone P, S or C is a side, as in "3S WBT", unless it is a letter of an abbreviation such as "F.P." or "C. O. T.".
_SIDE_LETTER = re.compile(r"(?<![^\W\d])(?<![a-z][./])[psc](?![^\W\d]|[./][a-z]\b|\. o\b)")
_MOST_PIECES_IN_A_PHRASE = 6


def _by_spelling(words: dict[str, str]) -> dict[str, tuple[str, ...]]:
    return {spelling: tuple(word.split()) for word, spellings in words.items() for spelling in spellings.split()}


def _phrases() -> dict[str, tuple[str, ...]]:
    """Crews run a structure, its contents and `tank` together, as in DBWBT. Any of the three may be missing."""
    absent: dict[str, tuple[str, ...]] = {"": ()}
    parts = _by_spelling(_STRUCTURES), _by_spelling(_CONTENTS), _by_spelling({"tank": "t tk tank"})
    run_together = {
        structure + contents + tank: (*first, *second, *third)
        for (structure, first), (contents, second), (tank, third) in product(
            *((each | absent).items() for each in parts)
        )
        if structure or contents
    }
    return run_together | _by_spelling(_OTHERS)


_PHRASES = _phrases()
_WORDS = _by_spelling(_WHOLE_WORDS)


def standard_words(name: str) -> list[str]:
    """In the order of the name. A word that is not known stays as it is, in lower case."""
    text = re.sub("['’]", "", normalize("NFKC", name).casefold()).replace("_", " ")
    pieces = _PIECE.findall(_SIDE_LETTER.sub(lambda letter: _WORDS[letter[0]][0], text))
    words: list[str] = []
    while pieces:
        count, meaning = _first_phrase(pieces)
        if meaning[0].isdecimal() and words and words[-1] in _BEFORE_A_NUMBER:
            words.pop()
        words += meaning
        pieces = pieces[count:]
    if words[-2:] in (["port", "side"], ["starboard", "side"]):
        words.pop()
    return [word for word in words if word != "and"]


def _first_phrase(pieces: list[str]) -> tuple[int, tuple[str, ...]]:
    """How many pieces the longest known phrase takes, and its standard words."""
    for count in range(min(len(pieces), _MOST_PIECES_IN_A_PHRASE), 0, -1):
        if meaning := _PHRASES.get("".join(pieces[:count])):
            return count, meaning
    if pieces[0].isdecimal():
        return 1, (str(int(pieces[0])),)
    return 1, _WORDS.get(pieces[0], (pieces[0],))
