"""The standards' tables, against the values that gear programs list and against the standards' own formulas."""

import math
from itertools import pairwise

import pytest

from asymgear.geometry.manufacturing.standards import fit, runout_tolerance, thickness_band

ISO_286_SIZES = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150)


@pytest.mark.parametrize(
    ("size", "half"), [(50.001, 15), (80, 15), (80.001, 17.5), (120, 17.5), (180, 20), (250, 23), (315, 26)]
)
def test_js7_as_stplus_lists_it(size, half):
    band = fit("js7", size)
    assert (band.upper, band.lower) == pytest.approx((half / 1000, -half / 1000))


@pytest.mark.parametrize(("grade", "units"), [(5, 7), (6, 10), (7, 16), (8, 25), (9, 40), (10, 64), (11, 100)])
def test_each_grade_is_its_multiple_of_the_tolerance_unit(grade, units):
    """ISO 286 rounds from i = 0.45 ∛D + 0.001 D up to 500 mm, and from I = 0.004 D + 2.1 above."""
    for least, most in pairwise(ISO_286_SIZES):
        mean = math.sqrt(least * most)
        unit = 0.45 * mean ** (1 / 3) + 0.001 * mean if most <= 500 else 0.004 * mean + 2.1
        assert 1000 * fit(f"h{grade}", most).width == pytest.approx(units * unit, rel=0.06, abs=0.8), most


def test_a_shaft_lies_below_its_size_and_a_hole_above():
    assert (fit("h8", 100).upper, fit("h8", 100).lower) == (0, -0.054)
    assert (fit("H8", 100).upper, fit("H8", 100).lower) == (0.054, 0)


@pytest.mark.parametrize(
    ("name", "diameter", "upper", "lower"),
    [("c25", 50, -65, -95), ("c25", 50.1, -85, -125), ("cd25", 245, -95, -145), ("e26", 560, -75, -175)],
)
def test_din_3967(name, diameter, upper, lower):
    band = thickness_band(name, diameter)
    assert (band.upper, band.lower) == pytest.approx((upper / 1000, lower / 1000))


def test_runout_doubles_in_two_classes():
    """For d = 100 and m = 5, class 5 has 0.9 (0.2 + 5.5 + 3.5 + 12) = 19.08 µm."""
    assert [runout_tolerance(grade, 100, 5) for grade in (5, 7, 9)] == [0.019, 0.038, 0.076]
