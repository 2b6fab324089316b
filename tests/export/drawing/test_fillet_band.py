from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.interpolate import CubicSpline

from asymgear.export.cad.gear_data import gear_data
from asymgear.export.drawing.fillet_band import fillet_band, space_frame
from asymgear.geometry.curves import arc_lengths, as_xy, dot, polyline, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.pipeline.train import GearTrain
from tests.support.designs import design
from tests.support.outlines import distance


def touching(member=Member.PINION, longer=0.0, **pair):
    """A gear whose fillet is the path of the mate's tip with its margin, which is the least room a search leaves."""
    train = GearTrain.of_pair(design([23, 57], 30, 3.0, coast_angle=20, tables={"manufacturing": {}}, **pair))
    mesh = train.meshes[0].pair
    margin = replace(mesh.tolerances.tip_margin, upper=mesh.tolerances.tip_margin.upper + longer)
    mesh = replace(mesh, tolerances=replace(mesh.tolerances, tip_margin=margin))
    return gear_data(train, tuple(mesh.gears[m].outline(mesh.tip_path(m).fillet) for m in Member))[member]


def tip_gap_by_rolling(data, surface, radial):
    """The least distance of the mate's tip corners from a fillet of the thickest gear; negative where they cut it.

    The fillet is placed as the drawing's note says, shallower by `radial`, and the gears roll on either flank.
    """
    worst, member = data.pair.tightest, data.model.member
    own, mate = worst.gears[member], worst.gears[member.mate]
    surface = surface / space_frame(data)
    ends = [data.outline.fillet[0].start, data.outline.fillet[-1].end]
    drive, coast = (
        np.angle(own.space_point(side, own.flanks[side].roll(abs(end) + own.sign * radial)) / end)
        for side, end in zip(Side, ends, strict=True)
    )
    before_root = np.arange(len(surface)) <= np.argmin(own.sign * np.abs(surface))
    surface = (np.abs(surface) + own.sign * radial) * turn(np.angle(surface) + np.where(before_root, drive, coast))
    corners = np.outer(turn(mate.angular_pitch * np.arange(-1, 2)), [mate.corner(s).center for s in Side]).ravel()
    rotations, tips = np.linspace(-0.8, 0.8, 1500)[:, None], []
    for play in (0, worst.backlash / worst.gears[0].pitch_radius):
        turned = rotations - play, rotations
        origin, x, y = (worst.place(member, np.array([point]), turned[member]) for point in (0j, 1, 1j))
        placed = worst.place(member.mate, corners, turned[member.mate]) - origin
        tips = np.append(tips, dot(x - origin, placed) + 1j * dot(y - origin, placed))
    tips = tips[np.abs(tips - surface.mean()) < 3]
    behind = (1 - 0.2 * own.sign) * surface[[-1, 0]] * turn(np.array([0.05, -0.05]))
    metal = shapely.Polygon(as_xy(np.append(surface, behind)))
    gaps = shapely.distance(shapely.LineString(as_xy(surface)), shapely.points(as_xy(tips)))
    return np.where(shapely.contains_xy(metal, tips.real, tips.imag), -gaps, gaps).min()


def through(points):
    along = arc_lengths(points)
    return CubicSpline(along, points)(np.interp(np.arange(0, 24.01, 0.125), np.arange(25), along))


@pytest.mark.parametrize(("member", "kind"), [(0, "external"), (1, "external"), (0, "internal"), (1, "internal")])
def test_the_mate_clears_a_fillet_at_the_limit_toward_the_space_and_strikes_one_past_it(member, kind):
    data = touching(member, kind=kind)
    band = fillet_band(data)
    assert band.into_metal == band.into_space.max() == pytest.approx(0.015)
    at_limit, past_it = (through(band.points + (band.into_space + more) * band.normals) for more in (0, 0.005))
    assert band.radial > 0.005
    assert min(tip_gap_by_rolling(data, at_limit, radial) for radial in (0, band.radial)) > 0
    assert tip_gap_by_rolling(data, past_it, band.radial) < 0


@pytest.mark.parametrize("kind", ["external", "internal"])
def test_the_normals_point_into_the_space_and_the_drive_flank_is_on_the_right(kind):
    data = touching(Member.GEAR, kind=kind)
    band = fillet_band(data)
    inside = shapely.Polygon(as_xy(space_frame(data) * data.outline.points(1e-4)))
    probes = band.points + 0.01 * band.normals
    assert set(shapely.contains_xy(inside, probes.real, probes.imag)) == {kind == "internal"}
    assert band.points[0].real > band.points[-1].real
    assert abs(band.points[0]) == pytest.approx(data.outline.form_radius(Side.DRIVE))


def test_a_fillet_that_the_tip_cuts_gets_no_room_toward_the_space():
    band = fillet_band(touching(longer=-0.1))
    assert (band.interference, band.into_space.max()) == (pytest.approx(0.04, abs=0.002), 0)


def test_a_spline_through_the_points_of_an_optimized_fillet_keeps_a_tenth_of_the_band(rating_run):
    for data in gear_data(rating_run.train, tuple(gear.outline for gear in rating_run.gears)):
        band, true = fillet_band(data), space_frame(data) * polyline(data.outline.fillet, 1e-6)
        assert band.into_space is None
        assert distance(through(band.points), true) < 0.0005 * data.gear.module
