"""Every value that a refusal advises works when it is typed in."""

import json
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from asymgear.errors import InputError
from asymgear.geometry.flank import Side
from tests.support.designs import design
from tests.support.rings import CHORDS, gearset_of, rolled, stage_of, stage_tables

TYPED = {"addendum_factor": 1, "dedendum_factor": 1.25, "tip_radius_factor": 0.38}


def advice(build, source):
    """The sets of values that the refusal of a design names; None where it is not refused."""
    try:
        build(source)
    except InputError as error:
        sentences = re.findall(r"With (.*?) the (?:pair|stage) ", str(error))
        return [{k: json.loads(v) for k, v in re.findall(r"([\w.]+) = (\[.*?\]|[\d.]+)", s)} for s in sentences]
    return None


def test_the_handbook_ring_works_with_the_handbooks_tips():
    pair = design([16, 24], module=3, kind="internal", rack={"shift": [0, -0.5]}, tip_diameter=[54, 70])
    assert gearset_of(pair).pair.contact_ratio(Side.DRIVE) == pytest.approx(1.430, abs=5e-4)


@pytest.mark.parametrize(
    ("teeth", "keys", "key"),
    [
        ([16, 24], {"kind": "internal", "rack": TYPED | {"shift": [0, -0.5]}}, "pair.tip_diameter"),
        (
            [12, 57],
            {
                "drive_angle": 14.5,
                "tip_diameter": [14.46, 59],
                "rack": TYPED | {"shift": [0.23, 0], "dedendum_factor": 1.157},
            },
            "pair.tip_diameter",
        ),
        ([20, 40], {"tip_diameter": [24, 42]}, "pair.tip_diameter"),
        ([20, 40], {"rack": TYPED | {"dedendum_factor": 0.9}}, "pair.tip_diameter"),
        ([20, 40], {"tooth_thickness": [1.6, 1.58]}, "pair.tooth_thickness"),
        ([20, 40], {"center_distance": 30.2, "rack": {"shift": [0.3, 0.1]}}, "rack.thickness_allowance"),
        ([6, 30], {"rack": {}}, "pair.min_contact_ratio"),
    ],
)
def test_a_refusal_names_values_that_work(teeth, keys, key):
    pair = design(teeth, **keys)
    remedies = advice(gearset_of, pair)
    assert key in remedies[-1]
    for remedy in remedies:
        mended = gearset_of(pair.with_values(remedy))
        assert rolled(mended.pair, mended.baselines, steps=3)[0] < CHORDS


@settings(max_examples=8)
@given(
    pinion=st.integers(18, 40),
    more=st.integers(10, 40),
    angle=st.floats(20, 26),
    addenda=st.tuples(st.floats(1.1, 1.7), st.floats(1.1, 1.7)),
    sign=st.sampled_from([1, -1]),
    module=st.sampled_from([0.3, 1.27, 25]),
)
def test_tips_that_are_too_long_are_refused_with_tips_that_work(pinion, more, angle, addenda, sign, module):
    tips = [module * (pinion + 2 * addenda[0]), module * (pinion + more + 2 * sign * addenda[1])]
    kind, rack = "external" if sign > 0 else "internal", {"dedendum_factor": 1.25, "tip_radius_factor": 0.25}
    pair = design([pinion, pinion + more], angle, module, rack, kind=kind, tip_diameter=tips)
    remedies = advice(gearset_of, pair)
    assume(remedies is not None)
    (remedy,) = remedies
    assert gearset_of(pair.with_values(remedy)).pair.contact_ratio(Side.DRIVE) >= 1


@pytest.mark.parametrize(
    "keys", [{"tip_diameter": [26, 20, 57.5]}, {"tip_diameter": [26, 22, 58.4]}, {"tooth_thickness": [1.6, 1.6]}]
)
def test_a_stage_is_refused_with_values_that_work(keys):
    (remedy,) = advice(stage_of, stage_tables(**keys))
    stage = stage_of(stage_tables(**{key.removeprefix("planetary."): value for key, value in remedy.items()}))
    assert min(mesh.pair.contact_ratio(Side.DRIVE) for mesh in stage.meshes) >= 1
