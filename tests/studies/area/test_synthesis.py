import math
import re

import pytest

from asymgear import InputError, load_design
from asymgear.examples import example_path
from asymgear.geometry.building.gearset import build_gearset
from asymgear.geometry.flank import Side
from asymgear.studies.area.study import area, synthesize


def built(design):
    return build_gearset(design.pair, design.fillet.limits).pair


@pytest.mark.parametrize("choice", [{"tip_angles": (42, 40)}, {"drive_angle": 36}, {"contact_ratio": 1.3}])
def test_the_written_design_builds_the_pair_that_was_asked_for(choice, tmp_path):
    result = synthesize(module=4, out=tmp_path / "pair.toml", **choice)
    pair = built(load_design(tmp_path / "pair.toml"))
    bases = [gear.flanks[Side.DRIVE].base_radius for gear in pair.gears]
    measured = {
        "tip_angles": tuple(math.degrees(math.acos(b / g.tip_circle)) for b, g in zip(bases, pair.gears, strict=True)),
        "drive_angle": math.degrees(pair.pressure_angles[0]),
        "contact_ratio": pair.contact_ratio(Side.DRIVE),
    }
    for key, value in choice.items():
        assert measured[key] == pytest.approx(value)
    assert [g.top_land / (2 * b) for b, g in zip(bases, pair.gears, strict=True)] == pytest.approx([0.012, 0.015])
    assert (pair.module, pair.asymmetry_factor, pair.backlash) == pytest.approx((4, 1.12, 0), abs=1e-9)
    assert pair.contact_ratio(Side.COAST) == pytest.approx(result.to_dict()["point"]["contact_ratio_coast"])
    if "tip_angles" not in choice:
        assert pair.gears[0].thickness / pair.gears[1].thickness == pytest.approx(math.sqrt(28 / 23))


@pytest.mark.parametrize(("name", "values"), [("rating", {}), ("fzg-c", {}), ("fillets", {"pair.backlash": 0.2})])
def test_a_designs_own_point_gives_that_design_again(name, values):
    design = load_design(example_path(name), values)
    own = area(design).to_dict()["design"]
    again = synthesize(design, tip_angles=(own["pinion_tip_angle"], own["gear_tip_angle"])).design
    assert again.load == design.load
    for first, second in zip(built(design).gears, built(again).gears, strict=True):
        assert (second.thickness, second.tip_circle, *second.pressure_angles) == pytest.approx(
            (first.thickness, first.tip_circle, *first.pressure_angles)
        )


@pytest.mark.parametrize("point", "PQ")
def test_the_corners_become_designs_that_mesh(point):
    result = area(point=point)
    for side in Side:
        assert built(result.design).contact_ratio(side) == pytest.approx(result.points[point].contact_ratio(side))


@pytest.mark.parametrize(("key", "value"), [("drive_angle", 20), ("drive_angle", 50), ("contact_ratio", 2.5)])
def test_a_refusal_names_values_that_work(key, value):
    with pytest.raises(InputError, match=f"^{key}") as refusal:
        synthesize(**{key: value})
    for edge in map(float, re.search(r"from ([\d.]+) to ([\d.]+)", str(refusal.value)).groups()):
        assert synthesize(**{key: edge}).solution.exists


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "Give one of"),
        ({"drive_angle": 35, "contact_ratio": 1.2}, "conflicts with drive_angle"),
        ({"tip_angles": 42, "thickness_ratio": 1}, "thickness_ratio: conflicts"),
        ({"tip_angles": (36, 40)}, "undercuts the pinion"),
        ({"tip_angles": (48, 48)}, "drive contact ratio is 0.9"),
        ({"tip_angles": (10, 40)}, "no such tooth"),
        ({"drive_angle": math.nan}, "drive_angle: must be a number"),
        ({"drive_angle": 35, "teeth": 4}, "teeth: no pair of 4 and 4"),
        ({"drive_angle": 35, "teeth": 20.5}, "whole numbers"),
        ({"drive_angle": 35, "top_land_coefficient": 0.3}, "leave no room"),
        ({"drive_angle": 35, "teeth": 8, "thickness_ratio": 10}, "thickness_ratio: no pair"),
        ({"drive_angle": 35, "design": example_path("lantern")}, "pair.kind"),
    ],
)
def test_impossible_input_is_refused_by_its_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        synthesize(**arguments)
