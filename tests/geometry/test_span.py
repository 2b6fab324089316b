import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asymgear.geometry.curves import polyline, turn
from asymgear.geometry.span import choose_span
from asymgear.pipeline.train import GearTrain
from tests.support.designs import design, gearset


def measurements(*arguments, **keys):
    return [model.measurements(model.outline) for model in GearTrain.of_pair(design(*arguments, **keys)).gears]


def test_twenty_teeth_of_module_two_measure_15_321_over_three():
    pinion, _ = measurements([20, 40], module=2)
    assert pinion["span"] == {"teeth": 3, "upper": pytest.approx(15.321, abs=5e-4), "lower": pinion["span"]["upper"]}
    assert pinion["over_pins"]["upper"] == pinion["over_pins"]["lower"] > 44


def test_the_limits_of_a_shifted_gear_follow_the_textbook_formula():
    """W = m cos α ((k - 0.5) π + z inv α) + 2 x m sin α, and an allowance A of the thickness adds A cos α."""
    made = {"manufacturing": {"thickness_tolerance": {"upper": -0.07, "lower": -0.11}}}
    span, alpha = measurements([25, 41], module=3, rack={"shift": [0.4, 0.2]}, tables=made)[0]["span"], math.radians(20)
    nominal = 3 * math.cos(alpha) * (3.5 * math.pi + 25 * (math.tan(alpha) - alpha)) + 2.4 * math.sin(alpha)
    upper, lower = (nominal + allowance * math.cos(alpha) for allowance in (-0.07, -0.11))
    assert span == pytest.approx({"teeth": 4, "upper": upper, "lower": lower}, abs=1e-9)


def test_asymmetric_teeth_and_rings_have_no_span():
    assert [gear["span"] for gear in measurements([20, 40], 30, coast_angle=20)] == [None, None]
    pinion, ring = measurements([20, 60], kind="internal")
    assert (pinion["span"]["teeth"], ring["span"]) == (3, None)


@settings(max_examples=10)
@given(st.integers(18, 90), st.floats(20, 28))
def test_the_span_is_the_width_of_the_outline_between_parallel_anvils(teeth, angle):
    built = gearset([teeth, 50], angle)
    outline = built.baselines[0]
    span = choose_span(built.pair.gears[0], outline)
    turns = turn(outline.angular_pitch * (np.arange(span.teeth) - (span.teeth - 1) / 2))
    assert np.ptp(np.outer(turns, polyline(outline.tooth, 1e-6)).real) == pytest.approx(span.upper, abs=3e-6)
