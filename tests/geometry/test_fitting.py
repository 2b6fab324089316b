import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from asymgear.export.cad.profile import Profile
from asymgear.geometry.curves import Arc, Curve, Segment, polyline
from asymgear.geometry.fitting import FitTolerance, fit_arcs, fit_splines
from asymgear.geometry.flank import Flank
from tests.support.outlines import distance

FITTERS = [fit_splines, fit_arcs]


class Wave(Curve):
    def __init__(self, height):
        self.height = height

    def at(self, t):
        return 3 * np.asarray(t) + 1j * self.height * np.sin(7 * np.asarray(t))


def check(fit, curve, factor):
    fitted = fit((curve,), FitTolerance(factor, 1.0))
    line, true = polyline(fitted, factor / 50), polyline((curve,), factor / 50)
    assert max(distance(line, true), distance(true, line)) < factor
    assert (fitted[0].start, fitted[-1].end) == pytest.approx((curve.start, curve.end), abs=1e-9)
    leaving = [curve.tangent(0.0), *(piece.tangent(1.0) for piece in fitted)]
    entering = [*(piece.tangent(0.0) for piece in fitted), curve.tangent(1.0)]
    assert np.abs(np.subtract(leaving, entering)).max() < 2e-6


@pytest.mark.parametrize("fit", FITTERS)
@given(base=st.floats(1, 1000), first=st.sampled_from([0.0, 0.01, 0.3]), exponent=st.floats(-6, -2))
def test_involutes_down_to_the_base_circle(fit, base, first, exponent):
    roll = first * base
    check(fit, Flank(base, 1.0, 1).curve(roll, np.sqrt(roll**2 + 4 * base)), 10**exponent)


@pytest.mark.parametrize("fit", FITTERS)
@pytest.mark.parametrize("height", [0.0, 0.01, 0.8])
def test_inflections_and_straight_curves(fit, height):
    check(fit, Wave(height), 2e-4)


@pytest.mark.parametrize("fit", FITTERS)
def test_a_sliver_is_left_out_and_its_gap_closed(fit):
    wave = Wave(0.2)
    chain = Profile(1.0, (Arc(-1 - 1e-6 + 0j, 1.0, -1.0, 1.0), Segment(-1e-6, 0j), wave)).fitted(fit, 2e-4)
    assert min(curve.length for curve in chain) > 1e-3
    assert chain[1].start == pytest.approx(chain[0].end, abs=1e-11)
