import math
import re

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from asymgear.errors import InputError
from asymgear.geometry.curves import as_xy, turn
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Kind, PairSpec
from asymgear.studies.lantern.geometry import build_lantern_pair
from asymgear.studies.lantern.radii import working_angles
from tests.support.rolling import roll


def built(teeth, angle, module=2.0, bore=None):
    return build_lantern_pair(PairSpec(teeth, angle, angle, (1, 1), Kind.LANTERN, module, bore_diameter=(bore, None)))


@st.composite
def pairs(draw):
    fewer = draw(st.integers(2, 14))
    teeth = tuple(draw(st.permutations([fewer, draw(st.integers(fewer, fewer + fewer // 2))])))
    least, most = working_angles(teeth)
    return built(teeth, least + draw(st.floats(0.001, 0.999)) * (most - least))


@given(pairs())
def test_the_outline_is_closed_and_smooth(pair):
    for outline in pair.outlines:
        curves = outline.curves
        for curve, following in zip(curves, curves[1:] + curves[:1], strict=True):
            assert abs(curve.end - following.start) < 1e-7
            assert abs(curve.tangent(1.0) - following.tangent(0.0)) < 1e-6
        assert shapely.Polygon(as_xy(outline.points())).is_valid


@given(pairs())
def test_the_middle_of_the_tooth_stands_on_y(pair):
    for gear, outline in zip(pair.involutes.gears, pair.outlines, strict=True):
        polygon = shapely.Polygon(as_xy(outline.points()))
        points = (
            1j * gear.pitch_radius * turn(np.array([-1.01, -0.99, 0.99, 1.01]) * gear.thickness / 2 / gear.pitch_radius)
        )
        assert shapely.contains_xy(polygon, points.real, points.imag).tolist() == [False, True, True, False]


@settings(max_examples=10)
@given(pairs())
def test_every_working_angle_rolls(pair):
    def place(member, points, rotation):
        return pair.involutes.place(Member(member), points, rotation)

    assert max(roll(place, [outline.points() for outline in pair.outlines], pair.lanterns.teeth[0], 2.0, 7)) < 2e-4


@pytest.mark.parametrize("member", Member)
def test_both_outlines_pass_through_a_line_of_action_at_once(member):
    pair = built((3, 4), math.radians(43))
    pinion = pair.involutes.gears[0]
    rotations = np.linspace(-2, 2, 4001) * pinion.angular_pitch / 4
    outlines = [shapely.LinearRing(as_xy(outline.points())) for outline in pair.outlines]
    axis = 1j * pair.involutes.center_distance
    for point in pair.lantern_line(member, 5):
        places = [
            point / turn(rotations),
            (point - axis) / (pair.involutes.place(Member.GEAR, np.array(1.0), rotations) - axis),
        ]
        apart = [shapely.distance(ring, shapely.points(as_xy(at))) for ring, at in zip(outlines, places, strict=True)]
        assert np.maximum(*apart).min() < 2e-3


@pytest.mark.parametrize(("angle", "cause"), [(40, "contact ratio is 0.935"), (50, "no outline"), (57, "no outline")])
def test_a_refusal_names_angles_that_work(angle, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        built((3, 4), math.radians(angle))
    least, most = map(float, re.search(r"from ([\d.]+) to ([\d.]+)", str(refusal.value)).groups())
    assert least == pytest.approx(math.degrees(math.atan(2 * math.pi / 7)), abs=1e-3)
    for edge, step in ((least, -0.002), (most, 0.002)):
        built((3, 4), math.radians(edge))
        with pytest.raises(InputError):
            built((3, 4), math.radians(edge + step))


@pytest.mark.parametrize(
    ("teeth", "angle", "bore", "message"),
    [
        ((2, 9), 40, None, r"pair\.teeth: no pressure angle.*at most 3"),
        ((500, 500), 5, None, r"pair\.teeth: .*at most 60"),
        ((3, 4), 43, 2.0, r"pair\.bore_diameter: .*the most is 1\.694"),
        ((2, 2), 58, 0.1, "no room for a bore"),
    ],
)
def test_impossible_gears_are_refused_by_their_cause(teeth, angle, bore, message):
    with pytest.raises(InputError, match=message):
        built(teeth, math.radians(angle), bore=bore)
