"""Every drawing here is of one known pinion, so each space that is found must lie on that pinion's."""

import numpy as np
import pytest

from asymgear.errors import InputError
from asymgear.export.cad.options import Part
from asymgear.geometry.curves import polyline, turn
from asymgear.studies.outline_import.contours import distances
from asymgear.studies.outline_import.reading import read_drawing
from asymgear.studies.outline_import.spaces import find_spaces
from tests.support.drawings import add_lines, pinion, points_of, template, write_csv, write_drawing, xy

MOVE = 40 - 17j


def found_in(path, within=3e-4, **changes):
    found = find_spaces(read_drawing(path), template(**changes))
    outline = pinion(**changes)
    true = polyline(outline.curves[: 2 * len(outline.period)], 1e-6)
    for space in found.spaces:
        assert distances(space, true).max() < within
        assert np.abs(space[[0, -1]]) == pytest.approx(np.abs(true).max(), abs=0.01)
    return found


def closed(points):
    return np.append(points, points[0])


def test_loose_lines_among_strays(tmp_path):
    points = closed(points_of(pinion(), tolerance=2e-3)) * turn(0.7) + MOVE

    def draw(space):
        add_lines(space, points, np.random.default_rng(0))
        add_lines(space, points[:9], np.random.default_rng(1))  # drawn twice
        for end in (points[0], points[11], MOVE + 20):
            space.add_line(*xy([MOVE, end]))
        space.add_circle(*xy(MOVE), 11.5)
        space.add_lwpolyline([(0, -50), (90, -50), (90, 20), (0, 20)], close=True)
        space.add_mtext("Pinion")

    assert len(found_in(write_drawing(tmp_path / "a.dxf", draw), within=2e-3).spaces) == 23


def test_a_block_for_each_tooth_in_inches(tmp_path):
    def draw(space):
        block = space.doc.blocks.new("tooth")
        for curve in pinion().period:
            block.add_spline(xy(curve.at(np.linspace(0, 1, 25)) / 25.4))
        for k in range(23):
            space.add_blockref("tooth", (2, 3), {"rotation": 11 + k * 360 / 23})

    assert found_in(write_drawing(tmp_path / "a.dxf", draw, units=1)).warnings == ()


@pytest.mark.parametrize(
    ("units", "size", "remark"), [(0, 25.4, "names no unit"), (6, 1, "declares metres"), (1, 1, "declares inches")]
)
def test_default_units_give_way_to_the_size(tmp_path, units, size, remark):
    points = xy(points_of(pinion()) / size)
    path = write_drawing(tmp_path / "a.dxf", lambda s: s.add_lwpolyline(points, close=True), units)
    assert remark in found_in(path).warnings[0]


@pytest.mark.parametrize("part", [Part.SPACE, Part.TOOTH])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("move", [0, MOVE])
def test_parts_anywhere(tmp_path, part, way, move):
    path = write_csv(tmp_path / "a.csv", points_of(pinion(), part)[::way] * turn(2.5) + move)
    assert found_in(path).axis_known == (move == 0)


def test_a_circle_shows_the_axis_of_a_space(tmp_path):
    def draw(space):
        space.add_lwpolyline(xy(points_of(pinion(), Part.SPACE) + MOVE), close=True)
        space.add_circle(*xy(MOVE), 11.5)

    assert found_in(write_drawing(tmp_path / "a.dxf", draw)).axis_known


def test_both_gears_in_one_drawing(tmp_path):
    def draw(space):
        space.add_lwpolyline(xy(points_of(pinion(teeth=(41, 41)), tolerance=1e-3) + 32), close=True)
        space.add_lwpolyline(xy(points_of(pinion())), close=True)

    assert len(found_in(write_drawing(tmp_path / "a.dxf", draw)).spaces) == 23


@pytest.mark.parametrize(("part", "move"), [(Part.GEAR, MOVE), (Part.SPACE, 0), (Part.SPACE, MOVE), (Part.TOOTH, 0)])
@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        (np.conj, "mirrored"),
        (lambda p: p * 25.4, r"is 25\.\d+ times.*inches and mm"),
        (lambda p: p / 10, r"is 0\.(1|099)"),
        (lambda p: p * 2, r"module: it is (2|1\.99)"),
        (lambda p: p * 1.1, r"module: it is 1\.(1|09)"),
    ],
)
def test_mistakes_are_named(tmp_path, part, move, mistake, cause):
    with pytest.raises(InputError, match=cause):
        found_in(write_csv(tmp_path / "a.csv", mistake(points_of(pinion(), part)) + move))


@pytest.mark.parametrize("part", list(Part))
def test_slight_mistakes_are_named(tmp_path, part):
    with pytest.raises(InputError, match=r"1\.01 times"):
        found_in(write_csv(tmp_path / "a.csv", points_of(pinion(), part) * 1.01))
    with pytest.raises(InputError, match="24 teeth, but the design's has 23"):
        found_in(write_csv(tmp_path / "a.csv", points_of(pinion(teeth=(24, 41)), part)))
    with pytest.raises(InputError, match="mirrored"):
        found_in(write_csv(tmp_path / "a.csv", points_of(pinion(drive_angle=21.0), part).conj()), drive_angle=21.0)


def test_other_pressure_angles(tmp_path):
    with pytest.raises(InputError, match="flanks are not the design's"):
        found_in(write_csv(tmp_path / "a.csv", points_of(pinion(drive_angle=38.0, coast_angle=30.0))))


@pytest.mark.parametrize("kept", [[(0, -20)], [(0, 1500)], [(0, 900), (920, -20)]])
def test_an_open_gear(tmp_path, kept):
    def draw(space):
        for first, last in kept:
            space.add_lwpolyline(xy(points_of(pinion())[first:last]))

    with pytest.raises(InputError, match="is open: it has loose ends"):
        found_in(write_drawing(tmp_path / "a.dxf", draw))


def test_a_space_with_a_gap(tmp_path):
    points = points_of(pinion(), Part.SPACE)
    path = write_drawing(tmp_path / "a.dxf", lambda s: [s.add_lwpolyline(xy(p)) for p in (points[:60], points[70:])])
    with pytest.raises(InputError, match=f"is open: it has loose ends {abs(points[70] - points[59]):.3g} mm apart"):
        found_in(path)


def test_rounding_that_hides_the_fillet(tmp_path):
    with pytest.raises(InputError, match="more decimals"):
        found_in(write_csv(tmp_path / "a.csv", points_of(pinion()), decimals=1))
