import numpy as np
import pytest

from asymgear.errors import InputError
from asymgear.studies.outline_import.reading import read_drawing
from tests.support.drawings import write_drawing

HALF = 0.5**0.5
BULGE = np.tan(np.pi / 8)
BEHIND = {"extrusion": (0, 0, -1)}


def inserted(space):
    space.doc.blocks.new("inner", base_point=(1, 1)).add_arc((1, 1), 1, 0, 90)
    space.doc.blocks.new("outer").add_blockref("inner", (0, 0), {"xscale": -2, "yscale": 2})
    space.add_blockref("outer", (3, 4), {"rotation": -90})


QUARTERS = {
    "arc": lambda s: s.add_arc((3, 4), 2, 0, 90),
    "arc from behind": lambda s: s.add_arc((-3, 4), 2, 90, 180, dxfattribs=BEHIND),
    "ellipse": lambda s: s.add_ellipse((3, 4), (2, 0), 1.0, 0, np.pi / 2),
    "bulge": lambda s: s.add_lwpolyline([(5, 4, BULGE), (3, 6, 0)], format="xyb"),
    "bulge from behind": lambda s: s.add_lwpolyline([(-5, 4, -BULGE), (-3, 6, 0)], format="xyb", dxfattribs=BEHIND),
    "old polyline": lambda s: s.add_polyline2d([(3, 6, -BULGE), (5, 4, 0)], format="xyb"),
    "rational spline": lambda s: s.add_rational_spline([(5, 4), (5, 6), (3, 6)], [1, HALF, 1], degree=2),
    "nested mirrored blocks": inserted,
}


@pytest.mark.parametrize("fmt", ["asc", "bin"])
@pytest.mark.parametrize("kind", QUARTERS)
def test_one_quarter_circle_drawn_in_every_way(tmp_path, kind, fmt):
    drawing = read_drawing(write_drawing(tmp_path / "a.dxf", QUARTERS[kind], fmt=fmt))
    (line,) = drawing.polylines
    angles = np.sort(np.angle(line - (3 + 4j)))
    assert np.abs(line - (3 + 4j)) == pytest.approx(2, abs=1e-9)
    assert angles[[0, -1]] == pytest.approx([0, np.pi / 2], abs=1e-9)
    assert np.diff(angles).max() < 0.07
    assert drawing.unit == "mm"


def test_what_is_not_outline_is_passed_over(tmp_path):
    def draw(space):
        space.doc.layers.add("off").off()
        space.doc.layers.add("axes", linetype="CENTER")
        space.add_text("23 teeth")
        space.add_point((1, 1))
        space.add_line((0, 0), (9, 9), dxfattribs={"layer": "off"})
        space.add_circle((7, 8), 9, dxfattribs={"layer": "axes"})
        space.add_line((0, 0), (1, 2))

    drawing = read_drawing(write_drawing(tmp_path / "a.dxf", draw, units=1))
    assert [list(line) for line in drawing.polylines] == [[0, 1 + 2j]]
    assert (drawing.centers, drawing.unit) == ((7 + 8j,), "inches")


def test_a_file_without_a_header_has_no_unit(tmp_path):
    path = tmp_path / "bare.txt"
    path.write_text("0 SECTION 2 ENTITIES 0 LINE 10 1 20 2 11 3 21 4 0 ENDSEC 0 EOF".replace(" ", "\r\n"), "utf-16")
    drawing = read_drawing(path)
    assert (list(drawing.polylines[0]), drawing.unit) == ([1 + 2j, 3 + 4j], None)


def circular(space):
    space.doc.blocks.new("a").add_blockref("a", (0, 0))
    space.add_blockref("a", (0, 0))


def multiplying(space):
    space.doc.blocks.new("0").add_line((0, 0), (1, 1))
    for level in range(1, 10):
        block = space.doc.blocks.new(str(level))
        for k in range(10):
            block.add_blockref(str(level - 1), (k, 0))
    space.add_blockref("9", (0, 0))


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda s: s.add_text("gear"), "no visible"),
        (circular, "holds itself"),
        (multiplying, "too many entities"),
        (lambda s: s.add_blockref("none", (0, 0)), "does not define"),
        (lambda s: s.add_line((0, 0), (float("nan"), 1)), "finite"),
    ],
)
def test_refusals(tmp_path, draw, cause):
    with pytest.raises(InputError, match=cause):
        read_drawing(write_drawing(tmp_path / "a.dxf", draw))


def test_a_file_cut_short(tmp_path):
    path = write_drawing(tmp_path / "a.dxf", QUARTERS["arc"])
    path.write_bytes(path.read_bytes()[:3000])
    with pytest.raises(InputError, match="damaged DXF"):
        read_drawing(path)
