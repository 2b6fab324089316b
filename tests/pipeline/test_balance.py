import math
import tomllib
from dataclasses import replace

import pytest

import asymgear
from asymgear.examples import example_path
from asymgear.pipeline import balance
from asymgear.pipeline.balance import Division, balanced
from asymgear.pipeline.checks import balance_warnings
from tests.support.rings import gearset_of

BALANCE = {"pair.balance": True, "search.method": "gradient"}


@pytest.fixture
def law(monkeypatch):
    """Puts a formula in place of the two optimizations: σ₁ / σ₂ = (s₂ / s₁)^0.4 times a factor."""

    def use(factor, power=-0.4):
        trials = []

        def division(model):
            trials.append(model)
            pinion, gear = (gear.thickness for gear in model.gearset.pair.gears)
            return Division(model.design, pinion / (pinion + gear), (factor * pinion**power, gear**power))

        monkeypatch.setattr(balance, "_optimized_division", division)
        return trials

    return use


def conventional(values=None):
    return asymgear.load_design(example_path("conventional"), BALANCE | (values or {}))


def test_a_design_without_balance_is_left_alone():
    design = asymgear.load_design()
    assert balanced(design) is design


@pytest.mark.parametrize("factor", [0.95, 1.0, 1.06])
@pytest.mark.parametrize("keys", [{"pair.backlash": 0.2}, {"pair.tooth_thickness": [4.4, 3 * math.pi - 4.6]}])
def test_the_division_is_found_in_few_trials_and_keeps_the_sum(law, factor, keys):
    trials = law(factor)
    design = balanced(conventional(keys))
    pinion, gear = design.pair.tooth_thickness
    assert pinion / gear == pytest.approx(factor**2.5, rel=0.007)
    assert pinion + gear == pytest.approx(3 * math.pi - 0.2, abs=1e-9)
    assert len(trials) <= 4


@pytest.mark.parametrize("factor", [1.06, 3.0])
def test_the_written_design_balances_to_itself(law, factor):
    law(factor)
    design = balanced(conventional())
    assert balanced(asymgear.load_design(tomllib.loads(design.to_toml()))) == design


def test_the_division_is_found_where_a_thicker_tooth_has_more_stress(law):
    law(0.95, power=0.4)
    pinion, gear = balanced(conventional()).pair.tooth_thickness
    assert pinion / gear == pytest.approx(0.95**-2.5, rel=0.007)


def test_the_thickness_stays_where_moving_it_gains_nothing(law):
    law(1.1, power=-0.001)
    design = conventional({"pair.tooth_thickness": [4.8, 4.6]})
    assert balanced(design) == design


def test_a_balance_out_of_reach_stops_at_a_sound_top_land(law):
    law(3.0)
    gear = gearset_of(balanced(conventional())).pair.gears[1]
    assert gear.top_land / gear.module == pytest.approx(0.2, abs=1e-3)


def test_gears_that_end_apart_are_warned_of(rating_run):
    design = rating_run.design.with_values(BALANCE)
    assert list(balance_warnings(design, (rating_run.pinion, rating_run.pinion))) == []
    gear = rating_run.gear
    unimproved = replace(gear, search=replace(gear.search, stress=gear.baseline))
    (warning,) = balance_warnings(design, (rating_run.pinion, unimproved))
    assert warning.startswith("pair.balance: the gear's tensile stress ends")
    assert list(balance_warnings(rating_run.design, (rating_run.pinion, unimproved))) == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("conventional", {"search.method": "hybrid"}),
        ("rating", {"pair.face_width": [30, 24], "fillet.max_relief_angle": 90}),
    ],
)
def test_the_optimized_gears_end_within_one_percent(name, keys):
    result = asymgear.optimize(asymgear.load_design(example_path(name), BALANCE | keys), workers=1)
    pinion, gear = (gear.final.tensile for gear in result.gears)
    assert pinion == pytest.approx(gear, rel=0.01)
    assert gearset_of(asymgear.load_design(tomllib.loads(result.design.to_toml()))).pair.gears == result.pair.gears
