"""Each warning about a pair's geometry comes just past its limit, and at any module."""

import math

import pytest

from tests.support.designs import gearset


def warned_of(text, built):
    return any(text in warning for warning in built.warnings)


@pytest.mark.parametrize("module", [0.5, 8.0])
@pytest.mark.parametrize(("top_land", "warned"), [(0.19, True), (0.21, False)])
def test_a_top_land_under_a_fifth_of_a_module(module, top_land, warned):
    assert warned_of("may chip", gearset((25, 40), 28.0, module, top_land_factor=top_land)) == warned


@pytest.mark.parametrize("module", [0.1, 20.0])
@pytest.mark.parametrize(("angle", "warned"), [(25.0, False), (34.0, True)])
def test_a_baseline_tool_that_is_nearly_sharp(module, angle, warned):
    """A full-radius rack has r = (π/4 - h tan α) / (cos α - (1 - sin α) tan α) at the depth h, which is over 1.15.

    That is under 0.02 modules at 34°, and about 0.35 at 25°.
    """
    assert warned_of("tip radius of only", gearset((40, 40), angle, module)) == warned


@pytest.mark.parametrize(("ratio", "warned"), [(0.99, True), (1.01, False)])
def test_a_coast_contact_ratio_under_1(ratio, warned):
    """Twin gears have ε = z (tan α_a - tan α) / π."""
    angle = math.radians(32)
    tip = 30 * math.cos(angle) * math.hypot(1, math.tan(angle) + ratio * math.pi / 30)
    assert (
        warned_of("smoothly in reverse", gearset((30, 30), 20.0, coast_angle=32.0, tip_diameter=[tip, tip])) == warned
    )
