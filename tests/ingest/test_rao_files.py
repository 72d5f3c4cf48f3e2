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
        (LAYOUTS["long"] + "1,90\n", "An RAO must be whole"),
        ("#NBHEADING 1\n#HEADING 180\n 0.5 1 0\n", "cut off"),
    ],
)
def test_a_doubtful_rao_is_refused(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content)
