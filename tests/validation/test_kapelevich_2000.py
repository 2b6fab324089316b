"""Kapelevich, "Geometry and design of involute spur gears with asymmetric teeth", figure 3.

The paper reads its figures off the drawn area, to 0.1° and 0.01, and they are up to 0.15° from its own equations.
So they are met within two units of their last digit, and an independent solution of the equations within one.
"""

import math

import pytest

from asymgear.geometry.flank import Side
from asymgear.studies.area.study import area

KEYS = ("drive_angle", "coast_angle", "contact_ratio_drive", "contact_ratio_coast")


@pytest.fixture(scope="module")
def example():
    return area()


def test_the_default_is_the_papers_example(example):
    document = example.to_dict()
    assert document["teeth"] == [23, 28]
    assert document["asymmetry_factor"] == 1.12
    assert document["top_land_coefficient"] == [0.012, 0.015]


@pytest.mark.parametrize(
    ("name", "values", "angle", "ratio"),
    [
        ("P", (30.4, 15.0, 1.60, 2.16), 0.2, 0.02),
        ("Q", (41.9, 33.5, 1.0, 1.06), 0.2, 0.02),
        ("P", (30.38, 14.95, 1.598, 2.167), 0.01, 0.001),
        ("Q", (41.99, 33.65, 1.000, 1.050), 0.01, 0.001),
    ],
    ids=["P printed", "Q printed", "P solved", "Q solved"],
)
def test_the_corners(example, name, values, angle, ratio):
    point = example.to_dict()[name]
    for key, value, tolerance in zip(KEYS, values, (angle, angle, ratio, ratio), strict=True):
        assert point[key] == pytest.approx(value, abs=tolerance), key


def test_p_has_the_largest_contact_ratio(example):
    grid = example.existence.grid
    assert grid.contact_ratio(Side.DRIVE)[grid.exists].max() < example.points["P"].contact_ratio(Side.DRIVE)


@pytest.mark.parametrize(("drive", "coast"), [(42, 33.7), (40, 30.9), (36, 25), (33, 20)])
def test_the_angles_of_the_isograms(example, drive, coast):
    assert math.degrees(example.family.profile_angle(Side.COAST, math.radians(drive))) == pytest.approx(coast, abs=0.1)
