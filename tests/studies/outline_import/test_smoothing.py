import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asymgear.errors import InputError
from asymgear.geometry.curves import Arc, Segment, polyline, turn
from asymgear.studies.outline_import.contours import distances, resampled
from asymgear.studies.outline_import.smoothing import REACH, noise_of, smooth

MICRON = 0.001 / 12**0.5
T = np.linspace(0.02, 0.98, 50)


@settings(max_examples=10, derandomize=True, deadline=None)
@given(radius=st.floats(0.2, 1.0), start=st.floats(0, 6), count=st.integers(12, 600))
def test_a_rounded_circle_keeps_its_radius(radius, start, count):
    points = np.round(Arc(0.1234j, radius, start, 2.5).at(np.linspace(0, 1, count)), 3)
    (curve,) = smooth(points, MICRON, 1.0)
    assert curve.curvature(T[5:-5]) * radius == pytest.approx(1, abs=0.03)  # a free end is less certain


def test_a_few_exact_points_give_the_curve_and_not_the_chords():
    (curve,) = smooth(Arc(0j, 0.5, 0.0, 2.5).at(np.linspace(0, 1, 7)), 2e-5, 1.0)
    assert np.abs(curve.at(T)) == pytest.approx(0.5, abs=1e-4)


def test_a_line_beside_an_arc_stays_straight():
    chain = (Segment(0.3 - 2j, 0.3), Arc(0j, 0.3, 0.0, 1.5))
    points = polyline(smooth(polyline(chain, 1e-4), 2e-5, 1.0), 1e-6)
    assert distances(points, polyline(chain, 1e-7)).max() < 2e-4


@pytest.mark.parametrize("angle", [0.6, -0.5, 1.5])
def test_a_corner_stays_a_corner(angle):
    points = np.round(resampled(np.array([-1, 0, turn(angle)]) * turn(0.3), 0.0099, 201), 3)
    first, second = smooth(points, MICRON, 1.0)
    assert np.angle(second.tangent(0.0) / first.tangent(1.0)) == pytest.approx(angle, abs=0.02)


def test_a_step_of_five_microns_is_kept():
    points = resampled(np.array([-1, 0, 0.005j, 1 + 0.005j]), 0.002, 2000) * turn(0.3)
    curves = smooth(np.round(points, 3), MICRON, 1.0)
    assert distances(np.round(points, 3), polyline(curves, 1e-6)).max() < 1.2 * REACH * MICRON


def test_scatter_is_measured_where_no_rounding_shows_it():
    rng, points = np.random.default_rng(0), Arc(0j, 5.0, 0.0, 2.0).at(np.linspace(0, 1, 900))
    assert noise_of(points + 4e-4 * (rng.normal(size=(900, 2)) @ [1, 1j]), 0.0, 1.0) == pytest.approx(4e-4, rel=0.15)


def test_a_saw_is_refused():
    with pytest.raises(InputError, match="too rough"):
        smooth(np.arange(200) * 0.02 + 0.05j * (np.arange(200) % 2), MICRON, 1.0)
