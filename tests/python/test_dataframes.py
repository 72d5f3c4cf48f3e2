"""Every kind of result becomes a DataFrame by the same call."""

import numpy as np

import hullwatch as hw
from tests.files import EXAMPLES, write


def test_status_rows_have_a_column_for_each_nested_field(site):
    imported = hw.import_paths(site.store, [EXAMPLES / "fleet.yaml", "absent.csv"])
    assert sorted(hw.to_dataframe(imported)["outcome"]) == ["imported", "refused"]
    hw.assess(site.store, as_of="2018-08-01")
    (now,) = hw.status(site.store)
    (earlier,) = hw.status(site.store, end="2018-07-01")
    frame = hw.to_dataframe([now, earlier])
    assert frame["damage.assumed"].tolist() == [now.damage.assumed, earlier.damage.assumed]
    assert frame["as_of"].dt.month.tolist() == [8, 7]
    assert frame["risk.target"].isna().tolist() == [False, True]
    assert "risk" not in frame


def test_cycles_give_the_same_table_from_a_list_and_from_a_file(tmp_path):
    from_file = hw.to_dataframe(hw.count_signal(write(tmp_path / "a.csv", "stress\n0\n5\n1\n3\n0\n")))
    assert from_file.to_dict("list") == {"range": [2, 5], "count": [1, 1]}
    assert from_file.equals(hw.to_dataframe(hw.count_cycles([0, 5, 1, 3, 0])))


def test_an_rao_has_a_row_for_each_point():
    table = np.arange(12).reshape(2, 3, 2)
    frame = hw.to_dataframe(hw.RAO([0, 5], [0, 90, 180], [0.5, 1], table, -table))
    point = frame.set_index(["speed_m_s", "heading_deg", "omega_rad_s"]).loc[5, 90, 0.5]
    assert len(frame) == 12
    assert point.to_dict() == {"amplitude": 8, "phase_deg": -8}


def test_a_study_gives_its_main_table_and_any_other_table_by_name():
    result = hw.run_example("rule")
    assert hw.to_dataframe(result)["condition"].tolist() == ["loaded", "ballast"]
    assert list(hw.to_dataframe(result.moduli)) == ["section_modulus_m3", "life_years"]


def test_empty_results_give_empty_tables():
    assert hw.to_dataframe([]).empty
    assert list(hw.to_dataframe(hw.count_cycles([]))) == ["range", "count"]
