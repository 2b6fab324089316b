import math

import pytest

from asymgear.design.settings import Material
from asymgear.geometry.flank import Side
from asymgear.solver.hertz import single_contact_stress
from tests.support.designs import gearset


@pytest.mark.parametrize("side", Side)
@pytest.mark.parametrize("widths", [[14.0, 10.0], [10.0, 14.0]])
@pytest.mark.parametrize("teeth", [(20, 50), (50, 20)])
def test_the_stress_is_at_the_smaller_gears_lowest_single_contact_over_the_narrower_face(teeth, widths, side):
    pair = gearset(teeth, 28.0, 2.0, coast_angle=20.0, face_width=widths).pair
    angle = math.radians((28, 20)[side])
    low = math.sqrt(22**2 - (20 * math.cos(angle)) ** 2) - 2 * math.pi * math.cos(angle)
    curvature = 1 / low + 1 / (70 * math.sin(angle) - low)
    line_load = 5000 / (teeth[0] * math.cos(angle)) / 10
    expected = math.sqrt(line_load * curvature * 206000 / (2 * 0.91 * math.pi))
    assert single_contact_stress(pair, side, 5000.0, (Material(), Material())) == pytest.approx(expected)
