"""The forms in which a tolerance may be written."""

import tomllib

import pytest

from asymgear import InputError, load_design
from asymgear.design.validation import read_settings
from tests.support.designs import example


def with_table(**keys):
    return example("rating", {"manufacturing": keys})


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (0.02, (0.02, -0.02)),
        (0, (0, 0)),
        ("±20 µm", (0.02, -0.02)),
        ("+/- 0.001 in", (0.0254, -0.0254)),
        ({"upper": "1 thou", "Lower": 0}, (0.0254, 0)),
        ("ISO 286 js 7", "js7"),
        ("Js7", "js7"),
        ("H8", "H8"),
    ],
)
def test_a_tolerance_is_a_number_two_deviations_or_a_name(written, read):
    assert with_table(center_distance_tolerance=written).pair.manufacturing.center_distance_tolerance == read


@pytest.mark.parametrize(
    ("key", "written", "says"),
    [
        ("center_distance_tolerance", -0.02, "upper = 0, lower = -0.02"),
        ("center_distance_tolerance", "k6", "ISO 286"),
        ("center_distance_tolerance", [0.02, -0.01], "upper = 0"),
        ("center_distance_tolerance", True, "name in quotes"),
        ("center_distance_tolerance", float("nan"), "within 100 mm"),
        ("thickness_tolerance", "h8", "cd25"),
        ("thickness_tolerance", {"upper": -0.1}, "both deviations"),
        ("thickness_tolerance", {"upper": -0.1, "lower": -0.05}, "at least the lower"),
        ("tip_diameter_tolerance", "3 kg", "not a unit of length"),
        ("process", "cast", "hobbed"),
    ],
)
def test_a_bad_tolerance_is_refused_under_its_key(key, written, says):
    with pytest.raises(InputError, match=f"manufacturing.{key}.*{says}"):
        with_table(**{key: written})


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {
            "thickness_tolerance": ["CD25", {"upper": -0.1, "lower": -0.15}],
            "center_distance_tolerance": {"upper": 0.03, "lower": 0},
        },
    ],
)
def test_the_table_is_written_back_with_what_was_left_out(keys):
    design = with_table(**keys)
    assert design.pair.manufacturing is not None
    assert load_design(tomllib.loads(design.to_toml())) == design


def test_a_tolerance_is_set_from_the_command_line():
    settings = [
        "manufacturing.thickness_tolerance={upper=-0.1, lower=-0.15}",
        "manufacturing.tip_diameter_tolerance=h9",
    ]
    gear = example("rating", read_settings(settings)).pair.manufacturing.gears[1]
    assert (gear.thickness_tolerance, gear.tip_diameter_tolerance) == ((-0.1, -0.15), "h9")


def test_lantern_gears_refuse_the_table():
    with pytest.raises(InputError, match="manufacturing"):
        example("lantern", {"manufacturing": {}})
