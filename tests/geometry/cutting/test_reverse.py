import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from asymgear.geometry.curves import Arc, Segment, turn
from asymgear.geometry.cutting.tool_profile import Conjugate, MachineSetup, Vertex, with_vertices
from asymgear.geometry.gear import Gear
from asymgear.geometry.generation import Rolling

T = np.linspace(0, 1, 21)


def setup_of(teeth, tool_teeth=None, spread=1.0):
    ring = tool_teeth is not None
    gear = Gear(teeth, teeth / 2, (0.5, 0.35), math.pi / 2, teeth / 2 + (-1 if ring else 1), 10.0, internal=ring)
    return MachineSetup(gear, Rolling(teeth / 2, -2 / tool_teeth if ring else 0.0)).rolling_on(spread * teeth / 2)


@given(st.integers(40, 300), st.none() | st.integers(12, 30), st.floats(0.97, 1.05), st.floats(-0.7, 0.7))
def test_forward_generation_undoes_it(teeth, tool_teeth, spread, tilt):
    setup = setup_of(teeth, tool_teeth, spread)
    gear = setup.gear
    radial = turn(gear.space_middle(gear.pitch_radius) + 0.01)
    point, normal = (gear.pitch_radius - gear.sign * 0.5) * radial, -gear.sign * radial * turn(tilt)
    on_tool, tool_normal = setup.tool_contact(point, normal)
    back = setup.rolling.conjugate(on_tool + setup.origin, tool_normal)
    assert np.array(back) * turn(setup.frame) == pytest.approx(np.array([point, normal]), abs=1e-8)
    assert setup.tool_teeth == tool_teeth


@given(st.floats(0.96, 1.1))
def test_an_involute_needs_a_straight_rack_at_the_angle_of_its_rolling_circle(spread):
    setup = setup_of(30, spread=spread)
    points = Conjugate(setup, setup.gear.flanks[0].curve(9.0, 5.0)).at(T)
    angle, width = math.acos(math.cos(0.5) / spread), setup.gear.space_at(15 * spread)
    assert points.real == pytest.approx(width / 2 + points.imag * math.tan(angle))


def test_a_root_circle_needs_a_flat_tip_or_a_cutters_tip_circle():
    assert Conjugate(setup_of(30), Arc(0j, 13.75, 1.6, 0.1)).at(T).imag == pytest.approx(-1.25)
    assert np.abs(Conjugate(setup_of(60, 20), Arc(0j, 31.25, 1.6, 0.1)).at(T)) == pytest.approx(11.25)


def test_a_vertex_stands_in_each_corner_and_nowhere_else():
    chain = with_vertices((Segment(0, 1), Segment(1, 2), Segment(2, 2 + 1j)))
    assert [type(curve) for curve in chain] == [Segment, Segment, Vertex, Segment]
    assert chain[2].tangent([0, 1]) == pytest.approx([1, 1j])
