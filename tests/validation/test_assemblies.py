"""Gears within their tolerances, rolled by a check that shares no code with the search: tests/support/assemblies.py."""

import numpy as np
import pytest

import asymgear
from tests.support.assemblies import FLANKS
from tests.support.made_gears import made_gear, meshes_of, searched_outline, seeded_design, train_of

RESOLUTION = 1e-4
"""Of the check, in modules. It is also how far an exported chord may leave its curve."""
ZERO = {"center_distance_tolerance": 0, "thickness_tolerance": 0, "tip_diameter_tolerance": 0, "runout": 0}
SEEDS = range(220)


def rolled(train, gears, count):
    """Roll every mesh and check its backlash and contact ratios.

    Returns for each gear, in modules: the least gap with the fillet turned, that with the hob fed, and the clearance.
    """
    least = {gear.name: np.full(3, np.inf) for gear in gears}
    for pair, geometry, own in meshes_of(train, gears):
        turned, hobs = pair.roll(pair.draw(count)), [gear.hob for gear in own]
        fed = pair.roll(pair.draw(count // 10 + 128, seed=1), hobs) if any(hobs) else turned
        found = [turned.gap, fed.gap, np.hstack([turned.clearance, fed.clearance])]
        for index, gear in enumerate(own):
            least[gear.name] = np.minimum(least[gear.name], [each[index].min() / pair.module for each in found])
        ranges = {"backlash": turned.backlash}
        if all(gear.optimized for gear in own):  # a baseline's rack may undercut what the reported ratio counts
            ranges |= {f"contact_ratio_{flank}": turned.contact_ratio[index] for index, flank in enumerate(FLANKS)}
        for key, values in ranges.items():
            reported = [geometry["tolerances"][key][end] for end in ("least", "greatest")]
            for some in (values, values[:, :128]):  # all assemblies lie within the limits, and the corners reach them
                assert [some.min(), some.max()] == pytest.approx(reported, abs=1e-6), key
    return least


def check(seed, count=1000):
    """Check one design. Returns each of its gears with what `rolled` found, or the refusal."""
    tables = seeded_design(seed)
    try:
        train = train_of(tables)
    except asymgear.InputError as refusal:
        with pytest.raises(asymgear.InputError):  # no tolerance that was left out is the cause
            train_of(tables | {"manufacturing": ZERO | {"tip_margin_factor": 0} | tables["manufacturing"]})
        return refusal
    gears = [made_gear(model, searched_outline(model)) for model in train.gears]
    least, module = rolled(train, gears, count), train.meshes[0].pair.module
    for gear, model in zip(gears, train.gears, strict=True):
        turned, fed, clearance = least[gear.name]
        # The reported gap allows for the feed of a tool, which a turned fillet does not have.
        feed = model.tolerances.thickness.width / 2 / np.tan(model.mesh.pair.pressure_angles).sum() / module
        assert -RESOLUTION < turned - gear.tip_gap / module < 2 * feed + RESOLUTION, gear.name
        assert fed > gear.tip_gap / module - RESOLUTION, gear.name
        if gear.optimized:
            assert gear.tip_gap >= 0 and min(turned, fed) > -RESOLUTION, gear.name
            assert clearance > tables["fillet"].get("clearance_factor", 0.15) - RESOLUTION, gear.name
    return [(gear, least[gear.name]) for gear in gears]


@pytest.mark.parametrize("seed", [8, 12])
def test_two_pairs(seed):
    assert all(gear.optimized for gear, _ in check(seed, count=200))


@pytest.mark.slow
def test_no_tip_touches_a_fillet_in_200_designs():
    made = [found for found in map(check, SEEDS) if not isinstance(found, asymgear.InputError)]
    assert sum(all(gear.optimized for gear, _ in found) for found in made) >= 200
