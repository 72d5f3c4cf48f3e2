"""Which detail a finding is at."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hullwatch.fleet.matching import Match, match_detail
from hullwatch.fleet.places import read_place

SIDE = {"frame": "62", "longitudinal": "SL34", "member": "side longitudinal", "x_m": 118, "z_m": 11}
DETAILS = {
    "port": read_place(space="No.3 WBT (P)", y_m=21, **SIDE),
    "starboard": read_place(space="Ballast tank 3", side="starboard", **SIDE),
    "corner": read_place(space="Hold 2", frame="120", side="port", member="hatch corner"),
    "toe": read_place(space="Hold 2", frame="120", side="port", member="hold frame"),
    "named": read_place(space="COT 5C", side="port", names=("deck-L4-fr40",)),
    "vague": read_place(space="Fore peak"),
}
FOUND = {"space": "WBT 3P", "frame": "62", "longitudinal": "L34"}


def match(details=DETAILS, **keys):
    return match_detail(read_place(**keys), details, {each.space for each in details.values()})


@pytest.mark.parametrize("frame", ["62", "Fr. 62", "#62", "FR62", "frame no. 062", "62.0", "Web frame 62"])
@pytest.mark.parametrize("longitudinal", ["SL34", "L34", "34", "S.L. No.34", "side long. 34", "L-34 (P)"])
def test_frames_and_longitudinals_match_however_they_are_written(frame, longitudinal):
    assert match(space="Water ballast tank 3 port", frame=frame, longitudinal=longitudinal) == Match("port")


@pytest.mark.parametrize(
    ("keys", "detail"),
    [
        (FOUND | {"space": "WBT 3", "side": "port"}, "port"),
        (FOUND | {"space": "WBT 3S"}, "starboard"),
        (FOUND | {"space": "WBT 3", "y_m": -21}, "starboard"),
        (FOUND | {"space": "WBT 3", "side": "starboard", "y_m": 21}, "starboard"),
        (FOUND | {"space": None, "side": "port"}, "port"),
        (FOUND | {"member": "bracket at the transverse bulkhead", "z_m": 12}, "port"),
        ({"x_m": 118.2, "y_m": 20.9, "z_m": 11.1}, "port"),
        ({"space": "No.2 hold", "frame": "120", "side": "port", "member": "Hatch corners"}, "corner"),
        ({"space": "COT 5 centre", "frame": "40", "longitudinal": "DL4", "side": "port"}, "named"),
    ],
)
def test_a_place_that_only_one_detail_has_is_a_sure_match(keys, detail):
    assert match(**keys) == Match(detail)


@pytest.mark.parametrize(
    ("keys", "possible"),
    [
        ({"space": "FPT"}, {"vague"}),
        ({"space": "FPT", "frame": "200", "longitudinal": "3", "side": "port"}, {"vague"}),
        ({"space": "WBT 3P"}, {"port"}),
        ({"space": "Tank 3 port"}, {"port"}),
        (FOUND | {"space": "WBT 3"}, {"port", "starboard"}),
        (FOUND | {"side": "starboard"}, {"port", "starboard"}),
        (FOUND | {"longitudinal": None}, {"port"}),
        (FOUND | {"frame": None}, {"port"}),
        (FOUND | {"frame": "61-63"}, {"port"}),
        (FOUND | {"frame": "62+300"}, {"port"}),
        (FOUND | {"frame": "62.5"}, {"port"}),
        (FOUND | {"longitudinal": "L34A"}, {"port"}),
        (FOUND | {"longitudinal": "TL34"}, {"port"}),
        (FOUND | {"space": "WBT 4P"}, {"port"}),
        (FOUND | {"z_m": 3}, {"port"}),
        ({"space": "WBT 3P", "x_m": 118, "y_m": 21, "z_m": 11.8}, {"port"}),
        ({"space": "Hold 2", "frame": "120", "side": "port"}, {"corner", "toe"}),
        ({"space": "Hold 2", "frame": "120", "member": "hatch corner"}, {"corner", "toe"}),
        ({"space": "Hold 2", "frame": "120", "side": "port", "member": "ladder"}, {"corner", "toe"}),
    ],
)
def test_a_place_that_is_vague_or_contradicts_itself_is_asked_about(keys, possible):
    found = match(**keys)
    assert (found.detail, set(found.possible) - {"vague"} or set(found.possible)) == (None, possible)


@pytest.mark.parametrize(
    "changes",
    [
        {"frame": "63"},
        {"frame": "162"},
        {"frame": "-62"},
        {"frame": "63-65"},
        {"longitudinal": "L35"},
        {"longitudinal": "BL34"},
        {"longitudinal": "B34"},
        {"member": "inner hull longitudinal"},
        {"space": "COT 3P", "longitudinal": None},
        {"frame": None, "x_m": 125},
    ],
)
def test_another_place_is_at_no_detail(changes):
    assert match(**FOUND | changes) == Match()


def test_the_twin_on_the_other_side_is_never_taken_for_the_modelled_detail():
    only_port = {"port": DETAILS["port"]}
    assert match(only_port, **FOUND | {"space": "WBT 3S"}) == Match()
    assert match(only_port, **FOUND | {"space": "WBT 3"}) == Match(possible=("port",))


def test_two_details_at_one_place_are_asked_about():
    assert match({"heel": DETAILS["port"], "toe": DETAILS["port"]}, **FOUND) == Match(possible=("heel", "toe"))


@given(st.text(max_size=30), st.text("FrSL#-+.,/ 0123456789²½٣", max_size=12))
def test_any_text_can_be_compared(words, label):
    for frame, longitudinal in ((words, label), (label, words)):
        assert match(space=words, frame=frame, longitudinal=longitudinal).detail in (None, *DETAILS)
