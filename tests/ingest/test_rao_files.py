import numpy as np
import pytest

from hullwatch.errors import InputError
from tests.files import workbook

LAYOUTS = {
    "long": "omega,heading,amplitude\n0.5,0,1\n1,0,2\n0.5,180,3\n1,180,4\n",
    "hertz": f"Frequency (Hz),Heading (deg),RAO\n"
    f"{0.25 / np.pi},0,1\n{0.5 / np.pi},0,2\n{0.25 / np.pi},180,3\n{0.5 / np.pi},180,4\n",
    "period": f"period_s,0,180\n{2 * np.pi},2,4\n{4 * np.pi},1,3\n",
    "matrix": "Stress RAO\n\nomega (rad/s);0°;180°;360°\n0,5;1;3;1\n1,0;2;4;2\n",
    "complex": "omega,heading,real,imag\n0.5,0,1,0\n1,0,0,2\n0.5,-180,-3,0\n1,-180,2.4,3.2\n",
    "workbook": workbook(RAO=[["Frame 62"], ["omega", 0, 180], [0.5, 1, 3], [1, 2, 4]]),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_rao(read, layout):
    (rao,) = read(LAYOUTS[layout])[0].raos.values()
    assert (rao.omega.tolist(), rao.heading_deg.tolist()) == (pytest.approx([0.5, 1]), [0, 180])
    assert rao.amplitude.ravel() == pytest.approx([1, 2, 3, 4])


def test_phases_are_kept(read):
    (rao,) = read(LAYOUTS["complex"])[0].raos.values()
    assert rao.phase_deg.ravel() == pytest.approx([0, 90, 180, 53.1301], abs=1e-4)


def test_a_table_with_head_seas_at_zero(read):
    (rao,) = read(LAYOUTS["long"], head_seas_deg=0)[0].raos.values()
    assert rao.amplitude.ravel().tolist() == [3, 4, 1, 2]


def test_speeds_and_loading_conditions(read):
    rows = [
        f"{name},{knots},{w},{scale * (1 + knots)},0"
        for name, scale in (("loaded", 1), ("ballast", 2))
        for knots in (0, 10)
        for w in (0.5, 1)
    ]
    raos = read("\n".join(["loading,speed_kn,omega,0,180", *rows]))[0].raos
    assert raos["amplitude", "ballast"].at(np.array([0.7]), np.array([0.0]), 5 * 1852 / 3600)[0, 0] == pytest.approx(12)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("frequency,0,180\n0.5,1,3\n1,2,4\n", "has no unit. Pass --unit frequency=rad/s"),
        ("omega,0,180\n0.5,1,\n1,2,4\n", "row 2: the amplitude must be a number"),
        ("omega,0,180\n0.5,1,-3\n1,2,4\n", "row 2: the amplitude must be a number, zero or more"),
        (LAYOUTS["long"] + "1,180,5\n", "row 6: a second amplitude"),
        (LAYOUTS["long"] + "1,90\n", "An RAO must be complete"),
        ("#NBHEADING 1\n#HEADING 180\n 0.5 1 0\n", "cut off"),
    ],
)
def test_a_doubtful_rao_is_refused(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)


def test_a_stress_rao_from_hogging_and_sagging_runs(read):
    reading, report = read("period (s),hog (ksi),sag (ksi)\n8,6,-4\n10,-2,12\n14,-1,-3\n")
    # The paper's wave is 5.125 T² feet long, and a twentieth of that high.
    expected = [0, 14 * 6.894757 / (5.125 * 100 / 20 * 0.3048), 10 * 6.894757 / (5.125 * 64 / 20 * 0.3048)]
    assert reading.raos["amplitude", ""].amplitude[0, 0] == pytest.approx(expected, rel=1e-3)
    assert (reading.units["amplitude"], "both stresses are compressive" in " ".join(report.notes)) == ("MPa/m", True)
    given, _ = read("period (s),heading,wave height (m),hogging (MPa),sagging (MPa)\n8,180,2,60,-40\n10,180,4,60,-40\n")
    assert given.raos["amplitude", ""].amplitude[0, 0] == pytest.approx([25, 50])


def test_a_heading_whose_header_is_lost_is_refused_but_row_numbers_are_not(read):
    with pytest.raises(InputError, match=r"no\. 2, with no header"):
        read("period_s,,90,180\n16,110,12,125\n11,190,25,230\n7,45,30,60\n")
    reading, _ = read(",period_s,0,90,180,\n0,16,110,12,125,\n1,11,190,25,230,\n2,7,45,30,60,\n")
    assert reading.raos["amplitude", ""].amplitude[0, 0].tolist() == [110, 190, 45]


def test_a_column_of_numbers_that_would_go_unread_is_refused(read):
    with pytest.raises(InputError, match='"Froude" is not understood'):
        read("omega (rad/s),Froude,heading,amplitude (MPa/m)\n0.3,0.1,180,5\n0.4,0.1,180,5\n")
