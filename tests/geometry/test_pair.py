import math

import numpy as np
import pytest

from asymgear import InputError
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from tests.support.designs import example_model, gearset

RATING = {"teeth": (20, 49), "module": 5.0, "drive_angle": 35.0, "coast_angle": 20.0}


def textbook_contact_ratio(pair, side):
    angle = pair.pressure_angles[side]
    paths = [math.sqrt(g.tip_circle**2 - (g.pitch_radius * math.cos(angle)) ** 2) for g in pair.gears]
    return (sum(paths) - pair.center_distance * math.sin(angle)) / (math.pi * pair.module * math.cos(angle))


@pytest.mark.parametrize("angles", [(35.0, 20.0), (20.0, 35.0), (25.0, 25.0)])
def test_contact_ratios_follow_the_textbook(angles):
    pair = gearset((24, 49), angles[0], coast_angle=angles[1]).pair
    for side in Side:
        assert pair.contact_ratio(side) == pytest.approx(textbook_contact_ratio(pair, side), abs=1e-12)


def test_one_gears_highest_single_contact_touches_the_others_lowest():
    pair = example_model("rating").gearset.pair
    pinion, gear = (pair.contact(member, Side.DRIVE) for member in Member)
    assert pinion.highest_single + gear.lowest_single == pytest.approx(172.5 * math.sin(math.radians(35)))


def test_thickness_ratio_and_backlash_share_the_pitch():
    pinion, gear = gearset((20, 40), 25.0, thickness_ratio=1.2, backlash=0.1).pair.gears
    assert pinion.thickness / gear.thickness == pytest.approx(1.2)
    assert pinion.thickness + gear.thickness == pytest.approx(math.pi - 0.1)


def test_tips_by_top_land_and_by_contact_ratio():
    assert [g.top_land for g in gearset(**RATING, top_land_factor=[0.3, 0.4]).pair.gears] == pytest.approx([1.5, 2.0])
    pair = gearset(**RATING, contact_ratio=1.25).pair
    assert textbook_contact_ratio(pair, Side.DRIVE) == pytest.approx(1.25)
    assert pair.gears[0].top_land == pytest.approx(pair.gears[1].top_land)


def test_center_distance_sets_the_module_of_a_direct_design():
    assert gearset((20, 49), 30.0, module=None, center_distance=172.5).pair.module == pytest.approx(5.0)


def test_shifts_give_the_working_angle_of_the_involute_equation():
    pair = gearset((16, 24), 20.0, 4.5, rack={"shift": [0.3, 0.2]}).pair
    working, rack = pair.pressure_angles[0], math.radians(20)
    assert math.tan(working) - working == pytest.approx(math.tan(rack) - rack + 2 * math.tan(rack) * 0.5 / 40)
    assert pair.center_distance == pytest.approx(90 * math.cos(rack) / math.cos(working))
    assert pair.backlash == pytest.approx(0.0, abs=1e-12)


def test_a_rack_design_with_a_center_distance_finds_its_shifts_and_backlash():
    built = gearset((16, 24), 20.0, 4.5, rack={"tip_radius_factor": 0.25}, center_distance=91.5, backlash=0.2)
    assert sum(built.shifts) == pytest.approx(0.1818 + 0.17138, abs=1e-4)  # the FZG type C pair
    assert built.pair.backlash == pytest.approx(0.2)


def test_fzg_type_c_meets_the_stplus_report():
    built = example_model("fzg-c").gearset
    assert math.degrees(built.pair.pressure_angles[0]) == pytest.approx(22.4388, abs=1e-4)
    assert built.pair.contact_ratio(Side.DRIVE) == pytest.approx(1.43615, abs=1e-5)
    assert [2 * outline.root_radius for outline in built.baselines] == pytest.approx([60.893, 96.799], abs=1e-3)


def test_a_rounded_tip_ends_on_the_tip_circle():
    built = gearset(**RATING, tip_radius=0.4)
    assert np.abs(built.baselines[0].points()).max() == pytest.approx(55.0, abs=1e-9)
    assert built.pair.contact_ratio(Side.DRIVE) < textbook_contact_ratio(built.pair, Side.DRIVE) - 0.01


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (RATING | {"tooth_thickness": [8.5, 8.0]}, r"pair\.tooth_thickness.*jam.*15\.708"),
        (RATING | {"tip_diameter": [106.0, 251.0]}, r"pair\.tip_diameter.*contact ratio.*at least 1"),
        (RATING | {"tip_diameter": [90.0, 255.0]}, r"pair\.tip_diameter.*base diameter"),
        (RATING | {"contact_ratio": 2.0}, r"pair\.contact_ratio.*pointed"),
        (RATING | {"tip_radius": 3.0}, r"pair\.tip_radius.*the most is"),
        (RATING | {"bore_diameter": [89.0, "solid"]}, r"pair\.bore_diameter.*the most is"),
        (RATING | {"tables": {"fillet": {"form_margin_factor": 0.5}}}, r"fillet\.form_margin_factor.*the most"),
        ({"teeth": (15, 15), "drive_angle": 45.0, "rack": {"addendum_factor": 1.0}}, "pinion's tooth is pointed"),
        ({"teeth": (27, 49), "drive_angle": 25.0, "rack": {"tip_radius_factor": 0.38}}, r"tip_radius_factor.*0\.318"),
        (
            {"teeth": (30, 40), "rack": {"addendum_factor": 1.0, "dedendum_factor": 0.9}},
            r"rack\.dedendum_factor.*clearance",
        ),
        (
            {
                "teeth": (30, 90),
                "tip_diameter": [32, 92],
                "rack": {"dedendum_factor": 1.1, "tip_radius_factor": "full"},
            },
            "interference",
        ),
        ({"teeth": (30, 40), "rack": {"shift": 0.0}, "center_distance": 34.5}, "jam"),
    ],
)
def test_an_impossible_pair_is_refused_by_its_cause(keys, message):
    with pytest.raises(InputError, match=message):
        gearset(**keys)
