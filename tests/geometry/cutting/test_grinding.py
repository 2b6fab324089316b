"""Protuberance and grinding stock, against closed forms and against a hob that is drawn here and rolled in steps."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from asymgear.errors import InputError
from asymgear.geometry.curves import as_xy
from asymgear.geometry.cutting.tool_choice import checked_baseline_tool
from asymgear.geometry.flank import Side
from asymgear.geometry.manufacturing.process import residual_undercut
from asymgear.geometry.pair import Member
from tests.support.designs import gearset

EXACT = {"thickness_tolerance": 0.0, "tip_diameter_tolerance": 0.0, "process": "hobbed"}
RACK = {"dedendum_factor": 1.4, "tip_radius_factor": 0.25}


def ground(teeth=30, angles=(20.0, 20.0), rack=RACK, **keys):
    tables = {"manufacturing": EXACT | keys}
    return gearset((teeth, 60), angles[0], 1.0, rack, tables, coast_angle=angles[1], backlash=0.2)


def rack_tooth(rack, stock, protuberance, radius, depth):
    """A rack's tooth from its drawing: a trapezoid and, behind the corners, one of half the angles, both rounded."""

    def rounded(centers, angles):
        top = [
            (x + sense * 4 * math.tan(a), radius - depth + 4)
            for x, sense, a in zip(centers, (1, -1), angles, strict=True)
        ]
        return shapely.Polygon([*((x, radius - depth) for x in centers[::-1]), *top]).buffer(radius, quad_segs=128)

    def half_width(height, angle, inset):
        return rack.width / 2 + height * math.tan(angle) - inset / math.cos(angle)

    def centers(inset):
        return [
            sense * half_width(radius - depth, a, radius + inset) for sense, a in zip((1, -1), rack.angles, strict=True)
        ]

    if not protuberance:
        return rounded(centers(stock), rack.angles)
    ends = [(1, radius - depth, 0), (1, 4, 0), (-1, 4, 1), (-1, radius - depth, 1)]
    body = shapely.Polygon([(sense * half_width(y, rack.angles[side], stock), y) for sense, y, side in ends])
    return body | rounded(centers(stock - protuberance), [angle / 2 for angle in rack.angles])


def closest_approach(rack, tooth, points):
    """The least distance of each point of the gear from the rolling tooth; negative where it is cut away."""
    radius, turns = rack.generating_radius, np.linspace(-0.5, 0.5, 701)
    points = points * np.exp(1j * (math.pi / 2 - rack.gear.space_middle(radius)))
    seen = points[:, None] * np.exp(1j * turns) - 1j * radius + turns * radius
    distance = shapely.distance(tooth.simplify(1e-5).exterior, shapely.points(as_xy(seen)))
    return np.where(shapely.contains_xy(tooth, seen.real, seen.imag), -distance, distance).min(axis=1)


def samples(chain):
    return np.concatenate([curve.at(np.linspace(0, 1, 6)) for curve in chain])


@pytest.mark.parametrize(("teeth", "angles"), [(30, (20.0, 20.0)), (16, (24.0, 17.0))])
def test_the_fillet_is_what_a_protuberance_hob_leaves_and_the_flanks_keep_their_stock(teeth, angles):
    gears = ground(teeth, angles, grinding_stock=0.04, protuberance=0.07)
    rack, outline = gears.tools[0], gears.baselines[0]
    hob = rack_tooth(rack, 0.04, 0.07, 0.25, rack.depth)
    assert closest_approach(rack, hob, samples(outline.fillet)) == pytest.approx(0, abs=3e-4)
    flank = closest_approach(rack, hob, outline.tooth[-1].at(np.linspace(0, 1, 12)))
    assert flank[:4] == pytest.approx(0.04, abs=3e-4)
    assert flank[:-1].min() > 0
    assert rack.cut().notches == (None, None)


def test_the_residual_undercut_is_the_protuberance_less_the_stock():
    gears = ground(50, grinding_stock=0.04, protuberance=0.07)
    for side in Side:
        assert residual_undercut(gears.pair.gears[0], gears.baselines[0], side) == pytest.approx(0.03, abs=1e-5)


def test_a_protuberance_that_is_left_out_exceeds_the_stock_by_the_usual_undercut():
    assert ground(grinding_stock=0.04).tools[0].grinding.protuberance == pytest.approx(0.06)


@pytest.mark.parametrize(("protuberance", "notched"), [(0.0, True), (0.039, True), (0.04, False), (0.041, False)])
def test_a_notch_remains_just_where_the_protuberance_is_less_than_the_stock(protuberance, notched):
    notches = ground(50, grinding_stock=0.04, protuberance=protuberance).tools[0].cut().notches
    assert [bool(notch) for notch in notches] == [notched, notched]


def test_a_tool_that_only_just_undercuts_leaves_no_notch_either():
    rack = {"dedendum_factor": 1.36, "tip_radius_factor": 0.38}
    assert ground(17, rack=rack, grinding_stock=0.02, protuberance=0.02).tools[0].cut().notches == (None, None)


def test_a_notched_fillet_is_what_the_hob_and_then_the_wheel_leave():
    gears = ground(50, grinding_stock=0.05, protuberance=0.0, wheel_radius=0.1)
    rack, outline = gears.tools[0], gears.baselines[0]
    flank_end = rack.generating_radius - gears.pair.working_depth_radius(Member.PINION)
    wheel = rack_tooth(rack, 0.0, 0.0, 0.1, flank_end + 0.1 * (1 - math.sin(math.radians(20))))
    points = samples(outline.fillet)
    hobbed = closest_approach(rack, rack_tooth(rack, 0.05, 0.0, 0.25, rack.depth), points)
    assert np.minimum(hobbed, closest_approach(rack, wheel, points)) == pytest.approx(0, abs=3e-4)
    assert rack.cut().notches[Side.DRIVE].depth == pytest.approx(hobbed[0], rel=0.02)


@settings(max_examples=3, deadline=None, derandomize=True)
@given(st.integers(22, 70), st.floats(22, 32), st.floats(0.01, 0.06), st.sampled_from([None, 0.0, 0.005]))
def test_the_hob_of_a_direct_design_passes_its_generation_check(teeth, angle, stock, protuberance):
    given_keys = {} if protuberance is None else {"protuberance": protuberance}
    gears = ground(teeth, (angle, 20.0), None, grinding_stock=stock, **given_keys)
    outline = gears.baselines[0]
    assert outline.is_simple()
    assert max(abs(a.end - b.start) for a, b in pairwise(outline.period)) < 1e-7
    assert checked_baseline_tool(gears.tools[0], outline, 2e-4).generation_check.deviation < 2e-4


def test_a_direct_design_is_cut_deep_enough_for_its_protuberance_to_spare_the_flanks():
    gears = ground(40, (28.0, 20.0), None, grinding_stock=0.04)
    for side in Side:
        assert gears.tools[0].cut().form_rolls[side] <= gears.pair.form_roll(Member.PINION, side)


def test_a_protuberance_that_reaches_the_working_flank_is_warned_of():
    gears = ground(50, rack={"dedendum_factor": 1.2, "tip_radius_factor": 0.3}, grinding_stock=0.04, protuberance=0.12)
    assert any("into the working flank" in warning for warning in gears.warnings)


def test_too_much_stock_is_refused():
    with pytest.raises(InputError, match=r"manufacturing.grinding_stock.*at most 0.2 modules"):
        ground(grinding_stock=0.3)
