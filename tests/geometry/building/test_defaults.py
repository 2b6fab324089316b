"""Defaults that do not suit a design give way; typed values do not."""

import json
import math
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import asymgear
from asymgear.errors import InputError
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.studies.planetary.geometry import StageGear
from asymgear.studies.planetary.schema import load_stage
from asymgear.studies.sweep.reading import load_study
from tests.support.designs import design, gearset
from tests.support.rings import CHORDS, gearset_of, rolled, rolled_stage, stage_of, stage_tables


def warned(built):
    return {warning.key for warning in built.warnings}


def test_a_standard_25_degree_pair_takes_the_tool_radius_that_fits():
    built, angle = gearset([21, 28], 25, rack={}), math.radians(25)
    assert built.pair.contact_ratio(Side.DRIVE) == pytest.approx(1.441, abs=5e-4)
    full = (math.pi / 4 - 1.25 * math.tan(angle)) * math.cos(angle) / (1 - math.sin(angle))
    assert [tool.tip_radius for tool in built.tools] == pytest.approx([full, full])
    assert [f"{full:.3f}" in warning for warning in built.warnings] == [True]


@pytest.mark.parametrize(
    ("teeth", "angle", "keys", "key"),
    [
        ([20, 40], 30, {"coast_angle": 20, "rack": {}}, "rack.tip_radius_factor"),
        ([20, 40], 35, {"rack": {}}, "rack.dedendum_factor"),
        ([20, 40], 35, {"rack": {"tip_radius_factor": "full"}}, "rack.dedendum_factor"),
        ([20, 40], 20, {"rack": {"addendum_factor": 1.3}}, "rack.dedendum_factor"),
        ([10, 40], 20, {"rack": {"shift": [0.9, 0]}}, "pair.tip_diameter"),
        ([20, 20], 20, {"rack": {"shift": [1, 1]}}, "pair.tip_diameter"),
        pytest.param([10, 40], 20, {"center_distance": 24.4, "rack": {}}, "rack.shift", marks=pytest.mark.slow),
        ([10, 60], 14.5, {"rack": {}}, "rack.shift"),
        ([12, 12], 38, {}, "pair.tip_diameter"),
        ([20, 60], 20, {"kind": "internal", "rack": {}}, "pair.tip_diameter"),
        ([16, 24], 20, {"kind": "internal", "rack": {"shift": [0, -0.5]}}, "pair.tip_diameter"),
        ([40, 46], 20, {"kind": "internal"}, "pair.tip_diameter"),
        ([30, 90], 32, {"kind": "internal", "rack": {}}, "rack.dedendum_factor"),
    ],
)
def test_a_fitted_pair_rolls_and_says_what_was_taken(teeth, angle, keys, key):
    built = gearset(teeth, angle, **keys)
    assert key in warned(built)
    assert built.pair.contact_ratio(Side.DRIVE) >= 1
    assert rolled(built.pair, built.baselines, steps=3)[0] < CHORDS


def test_a_shallower_cut_keeps_a_tool_radius_and_a_clearance():
    built = gearset([20, 40], 35, rack={})
    for member in Member:
        assert built.tools[member].tip_radius == pytest.approx(0.1)
        assert built.pair.clearance(member, built.baselines[member].root_radius) == pytest.approx(0.15)


def test_the_default_tool_radius_yields_to_typed_tips():
    rack = {"shift": [0.23, 0], "dedendum_factor": 1.157}
    built = gearset([12, 57], 14.5, 1.27, rack, tip_diameter=["0.723 in", "2.95 in"])
    assert [2 * gear.tip_circle for gear in built.pair.gears] == pytest.approx([18.3642, 74.93])
    assert built.tools[0].tip_radius < 0.38 * 1.27 == pytest.approx(built.tools[1].tip_radius)


@pytest.mark.parametrize(
    ("angle", "key", "usual"), [(25, "rack.tip_radius_factor", 0.38), (35, "rack.dedendum_factor", 1.25)]
)
def test_the_usual_value_is_refused_where_it_is_typed(angle, key, usual):
    typed = design([20, 40], angle, rack={}).with_values({key: usual})
    for each in (typed, asymgear.load_design(tomllib.loads(typed.to_toml()))):
        with pytest.raises(InputError, match=key):
            gearset_of(each)


@pytest.mark.slow
def test_only_a_clearance_that_is_left_out_is_lowered():
    pair = design([25, 75], 35, kind="internal", tip_diameter=[26.9, 73.2])
    assert "fillet.clearance_factor" in warned(gearset_of(pair))
    with pytest.raises(InputError, match=r"fillet\.clearance_factor"):
        gearset_of(pair.with_values({"fillet.clearance_factor": 0.15}))


def test_a_default_stays_one_when_it_is_written_out_or_swept():
    pair, steep = design([20, 40], rack={}), gearset([20, 40], 35, rack={})
    written = [tomllib.loads(pair.to_toml()), json.loads(json.dumps(pair.to_document()))]
    assert written[0]["rack"]["tip_radius_factor"] == [0.38, 0.38]
    designs = [each.with_values({"pair.drive_angle": 35}) for each in (pair, *map(asymgear.load_design, written))]
    designs.append(load_study(written[0] | {"sweep": {"pair.drive_angle": [20, 35]}}).design({"pair.drive_angle": 35}))
    assert [gearset_of(each).tools for each in designs] == [steep.tools] * 4
    written[0]["rack"]["tip_radius_factor"] = 0.37
    with pytest.raises(InputError, match=r"0\.37 does not fit"):
        gearset_of(asymgear.load_design(written[0], {"pair.drive_angle": 25}))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "values", "most"),
    [
        (lambda angle: gearset([20, 40], angle, rack={}), np.arange(22.5, 34, 0.25), 0.02),
        (lambda shift: gearset([10, 60], rack={"shift": [shift, 0]}), np.arange(0.66, 0.76, 0.005), 0.01),
        (lambda x: gearset([30, 90], kind="internal", rack={"shift": [x, -x]}), np.arange(0, 0.25, 0.01), 0.025),
    ],
    ids=["angle", "pointed", "ring"],
)
def test_no_dimension_steps_where_a_default_begins_to_be_fitted(make, values, most):
    sets = [make(float(value)) for value in values]
    sizes = [[(t.gear.tip_circle, t.root_radius, t.tip_radius) for t in each.tools] for each in sets]
    assert warned(sets[0]) - {""} != warned(sets[-1]) - {""}
    assert np.abs(np.diff(sizes, axis=0)).max() < most


@pytest.mark.slow
def test_a_stage_fits_its_tips_again_when_it_is_loaded():
    tables = stage_tables((30, 24, 78), drive_angle=35, coast_angle=35)
    stage = stage_of(tables)
    assert "planetary.tip_diameter" in warned(stage)
    outlines = [stage.meshes[gear.mesh_and_member[0]].baselines[gear.mesh_and_member[1]] for gear in StageGear]
    assert rolled_stage(stage, outlines, [0], steps=2) < CHORDS
    assert load_stage(tomllib.loads(load_stage(tables).to_toml())).sun_mesh.fillet.limits.fit_clearance


@pytest.mark.slow
@settings(max_examples=40)
@given(
    pinion=st.integers(17, 60),
    more=st.integers(12, 140),
    angles=st.tuples(st.floats(17.5, 35), st.floats(17.5, 35)),
    kind=st.sampled_from(["external", "internal"]),
    rack=st.sampled_from([None, {}]),
)
def test_an_ordinary_pair_is_not_refused(pinion, more, angles, kind, rack):
    built = gearset([pinion, pinion + more], angles[0], coast_angle=angles[1], kind=kind, rack=rack)
    assert rolled(built.pair, built.baselines, steps=2)[0] < CHORDS
