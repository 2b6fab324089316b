import math

import numpy as np
import pytest
import shapely

from asymgear.geometry.curves import Arc, Segment, as_xy
from asymgear.geometry.cutting.generation_check import generation_check
from asymgear.geometry.cutting.tool_choice import checked_given_tool, find_tool
from asymgear.geometry.cutting.tool_profile import MachineSetup, conjugate_tool
from tests.support.designs import gearset
from tests.support.rings import gearset_of, ring_design

TOLERANCE = 2e-4


def usual(gears, member):
    return MachineSetup(gears.pair.gears[member], gears.tools[member].cutter.rolling)


@pytest.mark.parametrize("teeth", [12, 150])
def test_a_baseline_has_the_basic_rack_even_where_that_undercuts(teeth):
    gears = gearset([teeth, 150], rack={})
    tool = checked_given_tool(gears.pair.gears[0], gears.tools[0].cutter, gears.baselines[0], TOLERANCE)
    root, flank, corner, tip = tool.profile.chain[:4]
    assert [type(curve) for curve in (root, flank, corner, tip)] == [Segment, Segment, Arc, Segment]
    assert root.start == pytest.approx(math.pi / 2 + 1.25j)
    assert flank.start.real == pytest.approx(math.pi / 4 + 1.25 * math.tan(math.radians(20)))
    assert (corner.radius, tip.start.imag) == pytest.approx((0.38, -1.25))
    assert tool.generation_check.deviation < TOLERANCE / 2


def test_steep_flanks_that_meet_take_from_the_clearance_of_the_tools_root():
    gears = gearset([30, 30], drive_angle=38, coast_angle=28, top_land_factor=0.1)
    tool = checked_given_tool(gears.pair.gears[0], gears.tools[0].cutter, gears.baselines[0], TOLERANCE)
    assert np.all(np.diff(tool.points.real) < 0)
    root = tool.points.imag.max() + gears.tools[0].generating_radius
    assert 0 < root - gears.pair.gears[0].tip_circle < 0.249
    assert tool.generation_check.deviation < TOLERANCE / 2


@pytest.mark.parametrize("degrees", [2.0, 3.0, 5.0])
def test_a_rack_with_a_steep_flank_is_one_pitch_long(degrees):
    """The involute that would meet the top of such a flank is more than a turn long."""
    gears = gearset([19, 61], drive_angle=30, coast_angle=20)
    setup = usual(gears, 0).rolling_on(gears.pair.gears[0].flanks[1].base_radius / math.cos(math.radians(degrees)))
    tool = conjugate_tool(setup, gears.baselines[0].fillet)
    points = tool.points(1e-4)
    assert np.ptp(points.real) == pytest.approx(math.pi * setup.module)
    assert generation_check(setup, points, gears.baselines[0]).stock.min() > -TOLERANCE


def test_reverse_generation_finds_the_rack_that_cut_a_fillet():
    gears = gearset([30, 41], drive_angle=28, coast_angle=18, rack={"tip_radius_factor": 0.2})
    tool = find_tool(usual(gears, 0), gears.baselines[0], TOLERANCE)
    assert np.degrees(tool.profile.setup.angles) == pytest.approx([28, 18])
    assert (tool.shape.radius, tool.points.imag.min()) == pytest.approx((0.2, -1.25), abs=1e-4)


def test_reverse_generation_finds_the_shaper_cutter_that_cut_a_ring():
    gears = gearset_of(ring_design([25, 80], 30, 20))
    shaper, tool = gears.tools[1], find_tool(usual(gears, 1), gears.baselines[1], TOLERANCE)
    assert tool.profile.setup.tool_teeth == shaper.teeth
    assert tool.shape.radius == pytest.approx(shaper.tip_radius, abs=1e-4)
    assert np.abs(tool.points).max() == pytest.approx(shaper.wheel.tip_circle, abs=1e-4)
    assert tool.generation_check.deviation < TOLERANCE


def test_a_fillet_that_one_angle_cannot_cut_is_cut_at_another():
    """A sharp corner cuts the tightest fillet of its rolling circle, so a larger circle cannot follow it."""
    gears = gearset([30, 41], rack={"tip_radius_factor": 0.0})
    setup, outline = usual(gears, 0).rolling_on(15.6), gears.baselines[0]
    trimmed = conjugate_tool(setup, outline.fillet).points(1e-5)
    assert shapely.LineString(as_xy(trimmed)).is_simple
    stock = generation_check(setup, trimmed, outline).stock
    assert stock.max() > 10 * TOLERANCE
    assert stock.min() > -TOLERANCE / 4
    tool = find_tool(setup, outline, TOLERANCE)
    assert tool.profile.setup.rolling.radius < 15
    assert tool.generation_check.deviation < TOLERANCE
