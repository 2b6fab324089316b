import math

import pytest

from asymgear.geometry.curves import cross
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.mesher.sector import Sector, gear_region
from asymgear.mesher.triangulate import triangulate
from asymgear.solver.loads import LoadCase, flank_load, nodal_forces
from tests.support.designs import gearset


@pytest.mark.parametrize("tooth", [-1, 1])
def test_a_load_on_a_neighbouring_tooth_is_tangent_to_the_base_circle(tooth):
    built = gearset((20, 40), 20.0, 2.0)
    gear = built.pair.gears[Member.PINION]
    mesh = triangulate(gear_region(built.baselines[Member.PINION], Sector(5), 0.6))
    case = LoadCase(Side.DRIVE, (flank_load(gear, Side.DRIVE, 7.0, 1000.0, tooth),))
    (forces,) = nodal_forces(mesh, [case], gear.angular_pitch)
    assert 10 * abs(cross(mesh.nodes, forces).sum()) == pytest.approx(1000 * 20 * math.cos(math.radians(20)), rel=1e-3)
