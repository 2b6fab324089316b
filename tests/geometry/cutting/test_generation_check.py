import math

import numpy as np
import pytest

from asymgear.geometry.cutting.generation_check import generation_check
from asymgear.geometry.cutting.tool_profile import given_tool
from tests.support.designs import gearset
from tests.support.rings import gearset_of, ring_design


@pytest.mark.parametrize("retracted", [0.01, -0.01])
def test_a_rack_set_off_leaves_that_much_at_the_root_and_its_sine_on_the_flank(retracted):
    gears = gearset([24, 30], rack={})
    tool, outline = given_tool(gears.pair.gears[0], gears.tools[0].cutter), gears.baselines[0]
    cut = generation_check(tool.setup, tool.points(1e-6) + 1j * retracted, outline)
    radii = np.abs(cut.points)
    assert cut.stock[radii.argmin()] == pytest.approx(retracted, rel=1e-3)
    on_flanks = cut.stock[(radii > 11.7) & (radii < 12.9)]
    assert on_flanks == pytest.approx(retracted * math.sin(math.radians(20)), rel=1e-3)


def test_a_cutter_grown_by_a_thousandth_cuts_the_rings_root_that_much_deeper():
    gears = gearset_of(ring_design([20, 60], 25))
    shaper = gears.tools[1]
    tool = given_tool(shaper.gear, shaper.cutter)
    cut = generation_check(tool.setup, 1.001 * tool.points(1e-6), gears.baselines[1])
    assert cut.stock.min() == pytest.approx(-0.001 * shaper.wheel.tip_circle, rel=0.01)


def test_a_topping_tool_is_found_out():
    gears = gearset([24, 30], rack={})
    tool = given_tool(gears.pair.gears[0], gears.tools[0].cutter)
    points = tool.points(1e-4)
    low_root = np.where(points.imag > 0.9, points - np.sign(points.real) * 0.35 * math.tan(math.radians(20)), points)
    low_root[[0, -1]] = points[[0, -1]]
    cut = generation_check(tool.setup, low_root.real + 1j * np.minimum(low_root.imag, 0.9), gears.baselines[0])
    assert cut.stock.min() == pytest.approx(-0.1, abs=1e-3)
