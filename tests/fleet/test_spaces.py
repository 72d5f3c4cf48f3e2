"""Spaces and criticality in the fleet file."""

import pytest
from pydantic import ValidationError

from hullwatch.fleet.vessel import Vessel
from tests.files import detail, vessel


def ship(spaces, *of_details):
    details = [detail(id=f"d{index}", space=space) for index, space in enumerate(of_details or [None])]
    return Vessel.model_validate(vessel(spaces=spaces, details=details, gauges=[]))


def test_a_ship_has_one_spelling_for_each_space():
    keys = ship([{"name": "No.3 WBT (P)"}, {"name": "FPT"}], "WBT 3P", "COT 1", "Cargo tank 1", None)
    assert keys.space_names == ["No.3 WBT (P)", "FPT", "COT 1"]
    assert [keys.space_named(name) for name in ("ballast tank 3 port", "wbt 3s")] == ["No.3 WBT (P)", "wbt 3s"]


def test_a_stated_use_goes_before_the_inferred_one_in_any_spelling():
    keys = ship([{"name": "DB tank 2P", "use": "fuel"}])
    assert [keys.use_of(name) for name in ("No.2 D.B.T. (P)", "No.2 D.B.T. (S)")] == ["fuel", "ballast"]


def test_one_space_may_be_drawn_as_two_boxes_but_has_one_use():
    assert ship([{"name": "FPT"}, {"name": "Fore peak", "use": "void"}]).use_of("FPT") == "void"
    with pytest.raises(ValidationError, match="Fore peak is the same space as FPT"):
        ship([{"name": "FPT", "use": "ballast"}, {"name": "Fore peak", "use": "void"}])


@pytest.mark.parametrize("box", [{"x_from_m": 5}, {"x_to_m": 5}, {"z_from_m": 0}])
def test_part_of_a_box_is_refused(box):
    with pytest.raises(ValidationError, match="Give both x_from_m and x_to_m"):
        ship([{"name": "FPT"} | box])
