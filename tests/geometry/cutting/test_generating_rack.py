import math
from dataclasses import astuple, replace

import pytest

from asymgear.geometry.cutting.generating_rack import RackFamily, Undercut
from asymgear.geometry.cutting.tools import Rack
from asymgear.geometry.flank import Side, involute
from asymgear.geometry.interference import tip_overlap
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import FilletLimits
from tests.support.designs import example_model, gearset

PINION = Member.PINION


@pytest.fixture(scope="module")
def family():
    return RackFamily(example_model("rating").gearset.pair, tuple(Member), FilletLimits())


def test_the_standard_racks_heights_are_the_textbooks():
    gears = gearset([20, 40], rack={})
    drive, coast = RackFamily(gears.pair, (PINION,), FilletLimits()).heights(PINION, gears.tools[0])
    sine = math.sin(math.radians(20))
    assert astuple(drive) == pytest.approx(astuple(coast))
    assert drive.addendum == pytest.approx(1.25 - 0.38 * (1 - sine))
    assert drive.most_addendum == pytest.approx(20 * sine**2 / 2)  # z = 2 / sin² α at an addendum of 1


@pytest.mark.parametrize("member", Member)
def test_a_rack_meets_kapelevichs_equations(family, member):
    """Equations 17 to 23 and 25 to 27 of "Geometry and design of involute spur gears with asymmetric teeth".

    Equation 24 has R cos φ (1 + k) / k where the centre of the tip radius calls for R (1 + k) / (k cos φ_d).
    """
    rack, gear, k = family.at(math.radians(33), Undercut.NONE)[member], family.pair.gears[member], 1.1471520
    angles = (math.radians(33), math.acos(k * math.cos(math.radians(33))))
    module, taper = 5 * math.cos(math.radians(35)) / math.cos(angles[0]), sum(map(math.tan, angles))
    diameter, secants = module * gear.teeth, sum(1 / math.cos(angle) for angle in angles)
    tips = gear.thickness / gear.pitch_radius + sum(map(involute, gear.pressure_angles))
    thickness = diameter * (2 * math.pi / gear.teeth + sum(map(involute, angles)) - tips) / 2
    shift = (math.pi * module / 2 - thickness) / taper
    radius = (taper * (diameter / 2 - rack.root_radius + shift) - math.pi * module / 2) / (taper - secants)
    found = (*rack.angles, rack.module, rack.width, rack.shift, rack.tip_radius)
    assert found == pytest.approx((*angles, module, thickness, shift, radius), abs=2e-4)
    for side, heights in zip(Side, family.heights(member, rack), strict=True):
        base, sine, tangent = gear.flanks[side].base_radius, math.sin(angles[side]), math.tan(angles[side])
        lowest, highest = family.pair.contact(member, side).lowest, math.sqrt(gear.tip_circle**2 - base**2)
        assert (heights.addendum, heights.least_addendum, heights.most_addendum, heights.dedendum) == pytest.approx(
            (
                radius * sine + (math.pi * module / 2 - radius * secants) / taper,
                sine * (base * tangent - lowest) + shift,
                sine * base * tangent + shift,
                sine * (highest - base * tangent) - shift,
            ),
            abs=2e-4,
        )


@pytest.mark.parametrize("side", Side)
@pytest.mark.parametrize("beyond", [-0.02, 0.02])
def test_the_two_conditions_say_what_the_cut_does(side, beyond):
    gears = gearset([14, 30], drive_angle=25, coast_angle=22)
    family, gear = RackFamily(gears.pair, (PINION,), FilletLimits()), gears.pair.gears[0]
    sharp = Rack(gear, math.radians(25), 6.0)
    heights = family.heights(PINION, sharp)[side]

    def reaching(addendum):
        rack = replace(sharp, root_radius=6.0 + heights.addendum - addendum - beyond)
        return family.heights(PINION, rack)[side], rack.cut()

    near, cut = reaching(heights.least_addendum)
    assert near.complete == (cut.form_rolls[side] < gears.pair.contact(PINION, side).lowest) == (beyond > 0)
    near, cut = reaching(heights.most_addendum)
    assert near.undercuts == cut.undercut[side] == (beyond > 0)


@pytest.mark.parametrize("angle", [31.5, 35.0, 38.0])
def test_a_common_rack_is_one_tool_and_serves_both_gears(family, angle):
    racks = family.at(math.radians(angle), Undercut.NONE)
    pinion, gear = ((*rack.angles, rack.module, rack.tip_radius, rack.depth + rack.shift) for rack in racks.values())
    assert pinion == pytest.approx(gear)
    for member, rack in racks.items():
        assert all(heights.complete and not heights.undercuts for heights in family.heights(member, rack))
        assert family.pair.clearance(member, rack.root_radius) > 0.15 * 5 - 1e-9
        assert tip_overlap(family.pair, member, rack.gear.outline(rack.cut().fillet)) < 1e-4


@pytest.mark.parametrize("angle", [29.0, 30.0, 48.0], ids=["no coast flank", "undercut", "pointed"])
def test_angles_without_a_rack(family, angle):
    assert family.at(math.radians(angle), Undercut.NONE) is None
