import math

import pytest

from asymgear.studies.downsizing.result import face_area, tooth_area
from tests.support.designs import gearset


def test_the_tooth_of_a_very_large_gear_is_a_trapezium():
    outline = gearset([1000, 1000], rack={"tip_radius_factor": 0.0}).baselines[0]
    assert tooth_area(outline) == pytest.approx(2.25 * (math.pi / 2 + 0.25 * math.tan(math.radians(20))), rel=0.01)


def test_a_bore_takes_its_circle_from_the_face():
    solid, bored = (gearset([20, 20], bore_diameter=bore).baselines[0] for bore in (None, 8.0))
    assert face_area(solid) == pytest.approx(math.pi * 10**2, rel=0.03)
    assert face_area(solid) - face_area(bored) == pytest.approx(math.pi * 4**2)
