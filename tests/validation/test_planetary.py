"""The TV7-117S gearbox: Kapelevich, "Direct Design of Asymmetric Gears: Approach and Application", Tables 3 and 4.

Angles are held to half a unit of the last printed digit. Kapelevich's earlier "Geometry and design of involute spur
gears with asymmetric teeth" prints 28.8° and 35.4° for the ring mesh, which do not fit its own asymmetry factor.
"""

import math

import pytest

from asymgear.examples import example_path
from asymgear.geometry.flank import Side
from asymgear.studies.planetary.geometry import StageMesh
from asymgear.studies.planetary.schema import load_stage
from tests.support.rings import stage_of

STAGES = [example_path("tv7-117s-first"), example_path("tv7-117s-second")]


@pytest.mark.parametrize("path", STAGES, ids=["first", "second"])
def test_the_ring_mesh_has_the_printed_angles(path):
    stage = stage_of(path)
    assert list(map(math.degrees, stage.pair(StageMesh.RING).pressure_angles)) == pytest.approx(
        [29.90, 36.66], abs=0.005
    )
    assert [stage.pair(mesh).contact_ratio(Side.DRIVE) for mesh in StageMesh] == pytest.approx([1.29, 1.46])
    assert stage.warnings == ()


def test_the_two_stages_give_the_printed_ratio():
    """The first carrier and the second ring turn the propeller; the first ring turns the second sun."""
    first, second = (stage_of(path).ring_over_sun for path in STAGES)
    assert 1 + first + first * second == pytest.approx(14.6, abs=0.05)
    torques = [load_stage(path).sun_mesh.load.torque for path in STAGES]
    assert torques[1] == pytest.approx(first * torques[0], rel=1e-4)
