"""Names of spaces, as crews write them."""

from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.fleet.space_names import infer_use, space_key

USES = {
    "ballast": "No.3 WBT (P); W.B.Tk 2 S; WBT3P; No.1 W.B.T.(S); FPT; F.P.Tk; APT; Fore peak; Forepeak tank; "
    "TST 4P; Top side tank 2; Hopper tank 3; DB tank 5 C; No.2 D.B.T. (P); DBWBT 1S; SBT 2; Ballasttank 4; "
    "Heeling tank port; Hold 3 topside tank; Hold 4 (ballast); WBT 3 below void; Engine room DB ballast tank; "
    "Double bottom under hold 2; Side tank 4 port; After peak; Wing tank 2",
    "cargo": "COT 4P; No.2 C.O.Tk (C); Cargo tank 4; Slop tank (S); Hold 5; No.1 cargo hold; C/H 3; Cargo wing tank 2; "
    "Hold 3 hopper; Dry cargo hold 2; Hold 2 tween deck",
    "fuel": "DB fuel oil tank; No.1 HFO Tk (P); H.F.O. wing tank; FOT 2; MGO service tank; Topside FO tank 5; "
    "E/R DB diesel oil tank; LNG fuel tank; VLSFO DB 2",
    "fresh-water": "FWT (P); Fresh water tank; Aft peak (FW); Potable water tank",
    "void": "Fore peak void; Cofferdam; Aft C/D; Duct keel; DB void 3; Void above WBT 3; Lower stool hold 3",
    "machinery": "Engine room; E/R; Ballast pump room; Cargo pump room; Steering gear room; Bow thruster room; "
    "Ballast water treatment room",
    "deck": "Main deck; Upper dk; Deck above WBT 3; Forecastle; Cargo deck",
    "unknown": "Tank 3; Deep tank; Fore peak store; DB bilge tank; Scotland; Household; 货舱",
}
# A row is one space.
SPACES = [
    ["No.3 WBT (P)", "WBT 3P", "Water ballast tank 3 port", "3P W.B.Tk", "ballast tank #03, port side", "WBT3 PS"],
    ["No.3 WBT (S)", "WBT 3 stbd", "3S WBT", "No.3 (S) W.B.T.", "Starboard ballast tank no 3"],
    ["WBT 3", "Ballast tank 3", "№3 WBT"],
    ["WBT 3 P/S", "WBT 3 (P&S)", "WBT 3 port and starboard"],
    ["WBT 3C", "Centre ballast tank 3"],
    ["WBT 13P"],
    ["WBT 31P"],
    ["WBT 3.1 P"],
    ["WBT 1.3 P"],
    ["WBT 3A P", "WBT 3A port"],
    ["DB tank 3C", "3C D.B.T."],
    ["WBT 3P fwd", "Forward WBT 3 port"],
    ["WBT 3P aft"],
    ["DB tank 3P", "No.3 D.B.T. (P)", "Double bottom ballast tank 3 port"],
    ["DB fuel oil tank 3P", "No.3 DB FOT (P)"],
    ["HFO tank 3P"],
    ["MGO tank 3P"],
    ["TST 3P", "No.3 T.S. Tk P", "Topside tank 3 port", "No.3 top side WBT (P)"],
    ["COT 3P", "No. 3 C. O. T. (P)", "Cargo tank 3 port", "No.3 cargo oil tank (P)"],
    ["Cargo tank 3"],
    ["Hold 3", "No.3 cargo hold", "Hold III"],
    ["Tank 3"],
    ["FPT", "Fore peak", "Forepeak tank", "F.P. Tk"],
    ["Fore peak void"],
    ["APT", "After peak tank"],
    ["Deck"],
    ["Deck tank"],
    ["Void above WBT 3"],
    ["WBT 3 above void"],
    ["Танк 3"],
    ["Трюм 3"],
    ["-"],
    ["#"],
]


@pytest.mark.parametrize("use", USES)
def test_the_use_follows_from_the_name(use):
    names = USES[use].split("; ")
    assert {name: infer_use(name) for name in names} == dict.fromkeys(names, use)


@pytest.mark.parametrize("spellings", SPACES, ids=lambda spellings: spellings[0])
def test_spellings_of_one_space_have_one_key_and_one_use(spellings):
    assert len({(space_key(name), infer_use(name)) for name in spellings}) == 1


def test_different_spaces_never_share_a_key():
    assert [(a[0], b[0]) for a, b in combinations(SPACES, 2) if space_key(a[0]) == space_key(b[0])] == []


@given(st.text(max_size=60))
def test_any_text_has_a_key_and_a_use(name):
    assert isinstance(space_key(name), str)
    assert infer_use(name) in USES
