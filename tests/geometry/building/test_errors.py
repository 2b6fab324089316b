"""Refusals of a pair that cannot turn."""

import math

import pytest

from asymgear.errors import InputError
from tests.support.designs import gearset


def test_involute_interference_on_the_coast_flanks_alone():
    """A ring's tip radius must be at least hypot(r_b2, a sin α): 28.19 mm at 30°, and 29.01 mm at 20°."""
    with pytest.raises(InputError, match="coast involute"):
        gearset((20, 60), 30.0, kind="internal", coast_angle=20.0, tip_diameter=[22.0, 58.0])


def test_a_tip_that_just_runs_into_the_fillet():
    """The rack's straight flank ends h = 1.1 - ρ (1 - sin α) below its datum line, which sets the form circle.

    The tool radius ρ at which that circle is the start of active profile is the largest that clears.
    """
    sine, cosine = math.sin(math.radians(20)), math.cos(math.radians(20))
    depth = sine * (math.sqrt(101**2 - (100 * cosine) ** 2) - 100 * sine)
    largest = (1.1 - depth) / (1 - sine)
    depths = {"addendum_factor": 1.0, "dedendum_factor": 1.1}
    gearset((30, 200), rack=depths | {"tip_radius_factor": [largest - 0.001, 0.1]})
    with pytest.raises(InputError, match=r"runs 0\.00\d+ mm into the pinion's fillet"):
        gearset((30, 200), rack=depths | {"tip_radius_factor": [largest + 0.05, 0.1]})
