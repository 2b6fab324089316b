"""Kapelevich and Shekhtman, "Rating of Asymmetric Tooth Gears", tables 1 and 4.

Misprints: the gear's pitch diameter is 245, not 295; equation 10 should give m = 2a / (z₁ + z₂). The printed contact
ratios fit a tip radius of 0.2 mm and the Hertz stresses E = 200 GPa; the paper states neither. Printed values are held
to their last digit, or to what a rounded coefficient before them allows.
"""

import math

import pytest

from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.pipeline.comparison import comparable_model
from tests.support.designs import example_model


def test_the_comparable_pair_of_table_1(rating_run):
    comparable = rating_run.rating.comparable
    rack = comparable.spec.rack
    assert math.degrees(comparable.spec.drive_angle) == pytest.approx(27.5)
    clearance = rack.dedendum_factor[0] - rack.addendum_factor[0]
    factors = [rack.addendum_factor[0], rack.tip_radius_factor[0], clearance, *rack.shift]
    assert factors == pytest.approx([0.951, 0.327, 0.176, 0.060, -0.060], abs=5e-4)
    gears = comparable.gearset.pair.gears
    assert [2 * gear.tip_circle for gear in gears] == pytest.approx([110.110, 253.910], abs=0.01)
    assert [gear.thickness for gear in gears] == pytest.approx([8.168, 7.540], abs=5e-4)


def test_contact_ratios_with_a_tip_radius():
    model = example_model("rating", {"pair.tip_radius": 0.2})
    pair, symmetric = model.gearset.pair, comparable_model(model).gearset.pair
    ratios = [*map(pair.contact_ratio, Side), symmetric.contact_ratio(Side.DRIVE)]
    assert ratios == pytest.approx([1.20, 1.55, 1.31], abs=0.005)


def test_hertz_stress_of_table_4():
    model = example_model("rating", {"material.youngs_modulus": 200000.0})
    assert model.contact_stresses[Side.DRIVE] == pytest.approx(1257, abs=0.5)


def test_the_rating_of_an_independent_model(rating_run):
    """Its converged symmetric root stress is 4 % below the printed one, so the printed one is not held."""
    document = rating_run.to_dict()
    assert document["normal_force"] == pytest.approx(21974, abs=0.5)
    assert [document[m.label]["drive"]["hpstc_diameter"] for m in Member] == pytest.approx([106.195, 250.853], abs=5e-4)
    assert [document[m.label]["baseline"]["root_diameter"] for m in Member] == pytest.approx([89.286, 233.698])
    rating = document["rating"]
    assert [document["contact_stress"], rating["comparable"]["contact_stress"]] == pytest.approx(
        [1275.6, 1375.9], abs=0.1
    )
    assert rating["comparable"]["tensile"] == pytest.approx([297.4, 320.0], rel=0.015)
    assert rating["C_H"] == pytest.approx(1.079, abs=5e-4)
    assert rating["C_F"] == pytest.approx([1.12, 1.19], abs=0.01)
