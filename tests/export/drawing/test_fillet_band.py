from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.interpolate import CubicSpline
from scipy.optimize import fsolve

from asymgear.export.cad.gear_data import gear_data
from asymgear.export.drawing.fillet_band import fillet_band, space_frame
from asymgear.geometry.curves import arc_lengths, as_xy, polyline, turn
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


def tip_gap_by_rolling(data, surface):
    """The least distance of the mate's tip corners from a fillet of the thickest pinion; negative where they cut it.

    The fillet is fitted to the flanks as the drawing's note says, and the gears roll on either flank.
    """
    worst, frame = data.pair.tightest, space_frame(data)
    pinion, mate = worst.gears
    flanks = [frame * data.gear.space_point(s, data.gear.flanks[s].roll(data.gear.pitch_radius)) for s in Side]

    def moved(points, motion):
        return (points + 1j * motion[1]) * turn(motion[0]) / frame

    def misfit(motion):
        points = moved(np.array(flanks), motion)
        return [
            np.angle(p / pinion.space_point(s, pinion.flanks[s].roll(abs(p))))
            for s, p in zip(Side, points, strict=True)
        ]

    surface = moved(surface, fsolve(misfit, [0.0, 0.0]))
    corners = np.outer(turn(mate.angular_pitch * np.arange(-1, 2)), [mate.corner(s).center for s in Side]).ravel()
    rotations = np.linspace(-0.8, 0.5, 1500)[:, None]
    placed = worst.place(Member.GEAR, corners, rotations)
    tips = np.concatenate(
        [placed * turn(play - rotations) for play in (0, worst.backlash / pinion.pitch_radius)]
    ).ravel()
    metal = shapely.Polygon(as_xy(np.append(surface, 0.8 * surface[[-1, 0]] * turn(np.array([0.05, -0.05])))))
    gaps = shapely.distance(shapely.LineString(as_xy(surface)), shapely.points(as_xy(tips)))
    return np.where(shapely.contains_xy(metal, tips.real, tips.imag), -gaps, gaps).min()


def through(points):
    along = arc_lengths(points)
    return CubicSpline(along, points)(np.interp(np.arange(0, 24.01, 0.125), np.arange(25), along))


def test_the_mate_clears_a_fillet_at_the_limit_toward_the_space_and_strikes_one_past_it():
    data = touching()
    band = fillet_band(data)
    assert band.into_metal == band.into_space.max() == pytest.approx(0.015)
    assert band.into_space.min() < 0.005
    assert -1e-4 < tip_gap_by_rolling(data, through(band.points + band.into_space * band.normals)) < 0.003
    assert tip_gap_by_rolling(data, through(band.points + 0.015 * band.normals)) < -0.003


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
