import ezdxf.units
import numpy as np
import pytest

from asymgear.errors import InputError
from asymgear.studies.outline_import.drawing import MILLIMETRES
from asymgear.studies.outline_import.reading import read_drawing
from tests.support.drawings import write_drawing, write_tags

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


VERTICES = f"0 VERTEX 10 5 20 4 42 {BULGE} 0 VERTEX 10 3 20 6"
LIGHT = f"10 5 20 4 42 {BULGE} 10 3 20 6"
BARE_QUARTERS = {
    "light polyline": f"0 LWPOLYLINE 8 0 90 2 70 0 {LIGHT}",
    "no count, layer last": f"0 LWPOLYLINE {LIGHT} 8 gear",
    "one marker": f"0 LWPOLYLINE 5 A1 100 AcDbPolyline 8 0 90 2 {LIGHT}",
    "polyline": f"0 POLYLINE 66 1 {VERTICES} 0 SEQEND",
    "polyline without its end": f"0 POLYLINE {VERTICES}",
    "arc and comment": "999 gear 0 ARC 10 3 20 4 40 2 50 0 51 90",
    "ellipse": f"0 ELLIPSE 10 3 20 4 11 2 21 0 40 1 41 0 42 {np.pi / 2}",
    "spline": f"0 SPLINE 70 4 71 2 40 0 40 0 40 0 40 1 40 1 40 1 10 5 20 4 41 1 10 5 20 6 41 {HALF} 10 3 20 6 41 1",
}
FRAMES = [{}, {"newline": "\r\n"}, {"after": "0 ENDSEC"}, {"after": "0 EOF"}, {"before": "", "after": "0 EOF"}]


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("kind", BARE_QUARTERS)
def test_one_quarter_circle_as_short_scripts_write_it(tmp_path, kind, frame):
    (line,) = read_drawing(write_tags(tmp_path / "a.dxf", BARE_QUARTERS[kind], **frame)).polylines
    assert np.abs(line - (3 + 4j)) == pytest.approx(2, abs=1e-9)
    assert line[[0, -1]] == pytest.approx([5 + 4j, 3 + 6j])


def test_lines_with_both_x_first_and_one_handle(tmp_path):
    path = write_tags(tmp_path / "a.dxf", "0 LINE 5 1 10 1 11 3 20 2 21 4", "0 LINE 5 1 10 3 20 4 11 5 21 6")
    assert [list(line) for line in read_drawing(path).polylines] == [[1 + 2j, 3 + 4j], [3 + 4j, 5 + 6j]]


def test_a_bare_spline_through_fit_points(tmp_path):
    (line,) = read_drawing(write_tags(tmp_path / "a.dxf", "0 SPLINE 71 3 11 0 21 0 11 1 21 1 11 2 21 0")).polylines
    assert np.abs(line[:, None] - [0, 1 + 1j, 2]).min(axis=0) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("header", ["", "0 SECTION 2 HEADER 9 $ACADVER 1 AC1009 0 ENDSEC"])
def test_a_bare_polyline_in_a_block_keeps_its_flags(tmp_path, header):
    layers = "0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 off 70 0 62 -7 0 ENDTAB 0 ENDSEC"
    blocks = (
        "0 SECTION 2 BLOCKS 0 BLOCK 2 a 10 0 20 0 0 LWPOLYLINE 70 1 10 0 20 0 10 1 20 0 10 0 20 1 0 ENDBLK 0 ENDSEC"
    )
    entities = "0 INSERT 2 a 10 5 20 0", "0 LWPOLYLINE 8 off 10 0 20 0 10 9 20 9"
    path = write_tags(tmp_path / "a.dxf", *entities, before=f"{header} {layers} {blocks} 0 SECTION 2 ENTITIES")
    assert [list(line) for line in read_drawing(path).polylines] == [pytest.approx([5, 6, 5 + 1j, 5])]


def test_a_polyline_that_is_cut_short_is_refused(tmp_path):
    with pytest.raises(InputError, match="cut short"):
        read_drawing(write_tags(tmp_path / "a.dxf", BARE_QUARTERS["light polyline"], after=""))


def test_every_unit_of_the_format(tmp_path):
    def millimetres(code):
        header = f"0 SECTION 2 HEADER 9 $INSUNITS 70 {code} 0 ENDSEC 0 SECTION 2 ENTITIES"
        return MILLIMETRES[read_drawing(write_tags(tmp_path / "a.dxf", BARE_QUARTERS["polyline"], before=header)).unit]

    known = {code: 1000 / factor for code, factor in enumerate(ezdxf.units.METER_FACTOR) if factor}
    known |= {
        8: 25.4e-6,
        9: 0.0254,
        20: 648_000 / np.pi * known[18],
        21: 304.8006,
        22: 25.40005,
        23: 914.4018,
        24: 1_609_347.0,
    }
    assert {code: millimetres(code) for code in range(1, 25)} == pytest.approx(known, rel=1e-4, abs=0)


@pytest.mark.parametrize(
    ("inner", "outer", "hidden", "drawn"),
    [
        ("0", "gear", ("0", "off"), True),
        ("0", "gear", ("0", "freeze"), True),
        ("gear", "0", ("0", "off"), True),
        ("gear", "0", ("0", "freeze"), False),
        ("0", "0", ("0", "off"), False),
        ("0", "gear", ("gear", "off"), False),
    ],
)
def test_layer_zero_in_a_block_follows_the_insert(tmp_path, inner, outer, hidden, drawn):
    def draw(space):
        space.doc.layers.add("gear")
        getattr(space.doc.layers.get(hidden[0]), hidden[1])()
        space.doc.blocks.new("tooth").add_line((0, 0), (1, 1), dxfattribs={"layer": inner})
        space.add_blockref("tooth", (0, 0), {"layer": outer})
        space.add_line((5, 5), (6, 6), dxfattribs={"layer": "other"})

    assert len(read_drawing(write_drawing(tmp_path / "a.dxf", draw)).polylines) == 1 + drawn
