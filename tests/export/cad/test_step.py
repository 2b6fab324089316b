"""The files are read back by Open CASCADE: through gmsh's importer, and through Debian's occt-draw."""

import re
import subprocess
from functools import partial

import pytest

from asymgear.export.cad.options import Body, ExportOptions, Part, Unit
from asymgear.export.cad.step import write_assembly, write_step
from asymgear.geometry.pair import Member
from tests.support.outlines import distance, material_area, outline_of, ring_outline, ring_pair, true_points
from tests.support.rolling import roll
from tests.support.step_files import on_teeth, read
from tests.support.tools import system_tool, unavailable


def test_one_solid_with_the_volume_and_the_outline(outline, tmp_path, capfd):
    write_step(Body("gear", outline, 12.5, False), tmp_path / "a.step")
    assert capfd.readouterr().out == ""
    ((volume, _, edges),) = read(tmp_path / "a.step")
    assert volume == pytest.approx(12.5 * material_area(outline), rel=1e-3)
    assert distance(on_teeth(edges, outline).ravel(), true_points(outline)) < 2e-4 * outline.module


def test_faces_are_smooth_and_the_bore_is_a_cylinder(tmp_path):
    outline = outline_of("rounded")
    write_step(Body("pinion", outline, 4.0, True), tmp_path / "a.step")
    ((_, faces, _),) = read(tmp_path / "a.step")
    assert faces.total() == 17 * len(outline.period) + 3
    assert (faces["Plane"], faces["Cylinder"]) == (2, 17 * 3 + 1)
    text = (tmp_path / "a.step").read_text()
    assert len(re.findall(r"CYLINDRICAL_SURFACE\('',#\d+,2\.5\)", text)) == 1
    assert "PRODUCT('pinion','pinion'" in text


def test_a_tooth_in_inches_has_the_same_size(outline, tmp_path):
    write_step(Body("gear", outline, 12.5, False), tmp_path / "a.step", ExportOptions(Part.TOOTH, Unit.INCH))
    ((volume, _, _),) = read(tmp_path / "a.step")
    assert outline.teeth * volume == pytest.approx(12.5 * material_area(outline), rel=1e-3)
    assert "CONVERSION_BASED_UNIT('INCH'" in (tmp_path / "a.step").read_text()


def write_pair(pair, outlines, path, unit=Unit.MM):
    bodies = [Body(m.label, outlines[m], pair.gears[m].face_width, m is Member.PINION) for m in Member]
    write_assembly(bodies, [partial(pair.place, member) for member in Member], path, ExportOptions(unit=unit))


def internal_pair():
    pair = ring_pair()
    return pair, (pair.gears[0].outline(pair.tip_path(Member.PINION).fillet), ring_outline(pair))


def test_a_ring_and_its_pinion_touch_without_overlap(tmp_path):
    pair, outlines = internal_pair()
    write_pair(pair, outlines, tmp_path / "pair.step", Unit.INCH)
    solids, lines = read(tmp_path / "pair.step"), []
    for (volume, _, edges), outline, width, axis in zip(solids, outlines, (12, 10), (0j, -23j), strict=True):
        assert volume == pytest.approx(width * material_area(outline), rel=1e-3)
        assert edges[..., 2] + width / 2 == pytest.approx(6.0)
        lines.append(on_teeth(edges, outline, axis)[:, :-1].ravel())
    overlap, gap = roll(lambda _, points, __: points, lines, 18, 2.0, steps=1, internal=True)
    assert max(overlap, gap) < 4e-4
    assert re.findall(r"PRODUCT\('(\w+)'", (tmp_path / "pair.step").read_text()) == ["pair", "pinion", "gear"]


def checked_by_draw(path):
    """The verdict of the shape checker, the number of solids, and their volume."""
    script = path.with_suffix(".tcl")
    commands = ["pload MODELING XSDRAW", f"testreadstep {path.name} s"]
    script.write_text("\n".join([*commands, "puts [checkshape s]", "puts [nbshapes s]", "puts [vprops s 1e-6]\n"]))
    command = [system_tool("occt-draw"), "-b", "-f", script.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, timeout=300, check=False)
    said = done.stdout + done.stderr
    if "Could not open: lib" in said:
        unavailable("occt-draw cannot load its plug-ins: install libocct-draw-dev")
    solids, volume = (re.search(rf"{word}\s*:\s*(\S+)", said)[1] for word in (" SOLID", "Mass"))
    return "This shape seems to be valid" in said, int(solids), float(volume)


@pytest.mark.parametrize("part", [pytest.param(Part.GEAR, marks=pytest.mark.slow), Part.TOOTH, Part.SPACE])
def test_the_solid_is_valid(outline, part, tmp_path):
    write_step(Body("gear", outline, 5.0, False), tmp_path / "a.step", ExportOptions(part))
    valid, solids, volume = checked_by_draw(tmp_path / "a.step")
    assert (valid, solids) == (True, 1)
    assert volume > 0


def test_the_pair_in_inches_is_valid(tmp_path):
    pair, outlines = internal_pair()
    write_pair(pair, outlines, tmp_path / "pair.step", Unit.INCH)
    volume = 12 * material_area(outlines[0]) + 10 * material_area(outlines[1])
    assert checked_by_draw(tmp_path / "pair.step") == (True, 2, pytest.approx(volume, rel=1e-3))
