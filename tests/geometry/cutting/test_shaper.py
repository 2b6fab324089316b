import math

import numpy as np
import pytest
import shapely

from asymgear.geometry.curves import as_xy, polyline, turn
from asymgear.geometry.cutting.tools import Rack, Shaper
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.pair import Member

ANGLES = math.radians(30), math.radians(20)
RING = Gear(60, 30, ANGLES, 1.5, 29.1, 10, internal=True)


@pytest.mark.parametrize(("degrees", "radius"), [(30, 0.0), (30, 0.15), (33, None)])
def test_the_fillet_is_what_the_rolling_cutter_leaves(degrees, radius):
    shaper = Shaper(RING, 30, math.radians(degrees), 31.2, radius or 0.0)
    shaper = shaper.with_full_radius() if radius is None else shaper
    wheel, pair = shaper.wheel, shaper.pair
    tooth = polyline(wheel.outline(Rack(wheel, shaper.drive_angle, 13.5).cut().fillet).tooth, 1e-5)
    frame = RING.flanks[0].origin - pair.gears[1].flanks[0].origin
    outline = RING.outline(shaper.cut().fillet)
    fillet = polyline(outline.fillet, 1e-3) * turn(-frame)
    depths = []
    for rotation in np.linspace(-0.6, 0.6, 601):
        tool = shapely.Polygon(as_xy(pair.place(Member.PINION, tooth, rotation)))
        points = shapely.points(as_xy(pair.place(Member.GEAR, fillet, rotation)))
        depths.append(shapely.distance(tool.exterior, points) * np.where(shapely.contains(tool, points), 1, -1))
    deepest = np.max(depths, axis=0)
    assert deepest.max() < 1e-6
    assert deepest.min() > -2e-3  # the cutter moves this far between two steps
    assert outline.root_radius == pytest.approx(31.2)


def test_the_full_radius_joins_both_corners_and_tends_to_the_racks():
    wheel = Shaper(RING, 30, ANGLES[0], 31.2).with_full_radius().wheel
    assert wheel.corner(Side.DRIVE).center == pytest.approx(wheel.corner(Side.COAST).center, abs=1e-9)
    large = Gear(10**6, 5e5, ANGLES, math.pi / 2, 5e5 - 1, 10, internal=True)
    taper, secants = sum(map(math.tan, ANGLES)), sum(1 / math.cos(angle) for angle in ANGLES)
    rack = (math.pi / 2 - 1.2 * taper) / (secants - taper)
    assert Shaper(large, 500_000, ANGLES[0], 5e5 + 1.2).full_radius == pytest.approx(rack, abs=1e-4)


def test_a_cutter_trims_when_it_is_too_small_or_too_large():
    # The ring's coast tip touches the cutter's base circle at z₀ = z (1 - tan α_a / tan α).
    least = 60 * (1 - math.tan(math.acos(30 * math.cos(ANGLES[1]) / 29.1)) / math.tan(ANGLES[1]))
    small, fits, large = (Shaper(RING, z, ANGLES[0], 31.2) for z in (math.floor(least), math.ceil(least), 55))
    assert (small.too_small, fits.trims, large.too_large) == (True, False, True)
