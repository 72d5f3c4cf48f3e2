import numpy as np
import pytest

from hullwatch.models.voyage import geodesy
from hullwatch.models.voyage.track import Fixes, Status, slice_track

KNOT = 1852 / 3600


def slices(hours, latitude, longitude, **given):
    count = len(hours)
    fields = {name: np.full(count, np.nan) for name in ("speed", "heading", "course")}
    fields |= {name: np.full(count, -1) for name in ("status", "loading")}
    fields |= {name: np.array(values) for name, values in given.items()}
    fixes = Fixes(np.array(hours) * 3600.0, np.array(latitude, float), np.array(longitude, float), **fields)
    return slice_track(fixes, 0, 200 * 3600.0)


def test_a_quarter_meridian_and_a_great_circle_vertex():
    assert geodesy.distance(0, 0, 90, 0) == pytest.approx(10_007_543, rel=1e-6)
    latitude, longitude = geodesy.along_great_circle(45, 135, 45, -135, 0.5)
    assert (latitude, abs(longitude)) == pytest.approx((np.degrees(np.arctan(2**0.5)), 180))


def test_slices_end_on_the_hour_and_at_the_ends_of_the_log():
    result = slices([0.25, 2.5], [0, 0], [0, 0.4])
    assert (result.end / 3600).tolist() == [1, 2, 2.5]
    assert result.start[0] == 900


def test_speed_and_heading_are_made_good_across_the_date_line():
    result = slices([0, 10], [0, 0], [179, -179])
    assert result.speed / KNOT == pytest.approx(12, rel=1e-3)
    assert result.heading == pytest.approx(90)
    assert np.abs(result.longitude).min() > 179


def test_logged_speed_and_heading_go_before_those_made_good():
    result = slices([0, 1], [0, 0], [0, 0.2], speed=[4.0, 6.0], heading=[350.0, 30.0], course=[90.0, 90.0])
    assert (result.speed[0], result.heading[0]) == pytest.approx((5, 10))


def test_fixes_more_than_thirty_hours_apart_are_not_joined():
    result = slices([0, 30, 60.5], [0, 0, 0], [0, 5, 10])
    assert (result.end - result.start).sum() == 30 * 3600


def test_fixes_that_no_ship_could_join_are_not_joined():
    assert len(slices([0, 1], [0, 40], [0, 0]).start) == 0


@pytest.mark.parametrize("count", [0, 1])
def test_too_few_fixes_give_no_slices(count):
    assert len(slices([1] * count, [0] * count, [0] * count).start) == 0


def test_a_status_holds_until_the_next_and_cuts_the_slice():
    result = slices([0, 0.2, 0.5, 2], [0] * 4, [0, 0, 0, 0.3], status=[Status.PORT, -1, Status.AT_SEA, -1])
    assert (result.end - result.start)[result.in_port].sum() == 1800


def test_a_ship_that_says_moored_while_crossing_a_sea_is_not_in_port():
    result = slices([0, 20], [0, 0], [0, 4], status=[Status.PORT] * 2, speed=[0.0, 0.0], heading=[10.0, 10.0])
    assert not (result.in_port | result.lying_still).any()
    assert result.speed / KNOT == pytest.approx(12, rel=1e-3)
    assert result.heading == pytest.approx(90)


def test_the_jitter_of_a_dense_log_does_not_move_a_moored_ship():
    jitter = np.random.default_rng(0).normal(0, 1e-4, (2, 1000))
    result = slices(np.arange(1000) / 360, *jitter)
    assert result.lying_still.all()
    assert np.isnan(result.heading).all()
