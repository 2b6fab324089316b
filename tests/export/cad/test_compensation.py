import re

import ezdxf
import numpy as np
import pytest
import shapely

import asymgear
from asymgear.errors import InputError
from asymgear.export.cad.compensation import compensated, corner_warnings
from asymgear.export.cad.dxf import write_dxf, write_dxf_arcs
from asymgear.export.cad.options import Body, Compensation, ExportOptions
from asymgear.geometry.curves import as_xy
from tests.support.outlines import outline_of, polygon


def made(outline, **values):
    return compensated(Body("gear", outline, 10.0, True), ExportOptions(compensation=Compensation(**values)))


def gaps(points, boundary):
    edges = shapely.linestrings(as_xy(np.column_stack([boundary, np.roll(boundary, -1)])))
    return shapely.STRtree(edges).query_nearest(shapely.points(as_xy(points)), return_distance=True)[1]


@pytest.mark.parametrize("shrinkage", [0.0, 0.02])
def test_the_path_lies_half_the_kerf_off_the_metal_that_is_cut(outline, shrinkage):
    half, factor = 0.04 * outline.module, 1 / (1 - shrinkage)
    path = made(outline, kerf=2 * half, shrinkage=shrinkage).outline
    points, boundary = (
        path.points(1e-3)[: 3 * len(path.points(1e-3)) // max(path.teeth, 3)],
        factor * outline.points(1e-5),
    )
    middles = (points[1:] + points[:-1]) / 2
    assert gaps(points, boundary) == pytest.approx(half, abs=2e-5 * outline.module)
    assert gaps(middles, boundary) == pytest.approx(half, abs=1.1e-3 * outline.module)
    inward = outline.internal != bool(shrinkage)
    assert set(shapely.contains_xy(polygon(boundary), points.real, points.imag)) == {inward}
    if outline.body_radius:
        assert path.body_radius == pytest.approx(factor * outline.body_radius + (half if inward else -half))


def test_a_cavity_is_the_part_over_one_less_the_shrinkage():
    outline = outline_of("rounded")
    cavity = made(outline, shrinkage=0.2)
    assert gaps(0.8 * cavity.outline.points(1e-2), outline.points(1e-5)).max() < 1e-5
    assert (cavity.outline.body_radius, cavity.face_width) == pytest.approx((2.5 / 0.8, 12.5))


@pytest.mark.parametrize(("kind", "shrinkage"), [("undercut", 0), ("ring", 0), ("rounded", 0.02)])
def test_the_widest_kerf_that_a_refusal_names_fits_and_a_wider_one_does_not(kind, shrinkage, tmp_path):
    outline = outline_of(kind)
    with pytest.raises(InputError, match="too wide") as refusal:
        made(outline, kerf=50.0, shrinkage=shrinkage)
    widest = float(re.search(r"at most ([\d.]+) mm", str(refusal.value))[1])
    path = made(outline, kerf=widest, shrinkage=shrinkage).outline
    assert gaps(path.points(1e-2), outline.points(1e-5) / (1 - shrinkage)) == pytest.approx(widest / 2, abs=1e-4)
    for write in (write_dxf, write_dxf_arcs):
        write(path, tmp_path / "path.dxf")
    with pytest.raises(InputError):
        made(outline, kerf=1.03 * widest, shrinkage=shrinkage)
    if shrinkage:
        assert widest == pytest.approx(2 * 0.08 / 0.98, rel=0.02)


def test_only_a_mould_with_sharp_tips_is_warned_of():
    def warned(kind, shrinkage):
        options = ExportOptions(compensation=Compensation(0.1, shrinkage))
        return [warning.key for warning in corner_warnings(Body("gear", outline_of(kind), 1.0, True), options)]

    assert (warned("ring", 0.02), warned("ring", 0), warned("rounded", 0.02)) == (["kerf"], [], [])


def test_the_files_have_other_names_and_say_what_they_are(rating_run, tmp_path):
    formats = "dxf,dxf-arcs,csv,svg,stl,step,datasheet"
    asymgear.export_run(rating_run.folder, formats, out=tmp_path, part="space", kerf="250 um", shrinkage="2 %")
    stem, said = "pinion-cavity-2pct-toolpath-0.25mm-space", "Not the gear: tool path for a 0.25 mm kerf in a mould"
    assert {path.name for path in tmp_path.iterdir() if "toolpath" not in path.name} == {
        "datasheet.txt",
        "datasheet.csv",
    }
    for suffix in (".dxf", "-arcs.dxf", ".svg", ".stl"):
        assert said.encode() in (tmp_path / f"{stem}{suffix}").read_bytes()
    assert {entity.dxf.layer for entity in ezdxf.readfile(tmp_path / f"{stem}.dxf").modelspace()} == {"CAVITY_TOOLPATH"}
    assert "PRODUCT('pinion-cavity-2pct-toolpath" in (tmp_path / f"{stem}.step").read_text()
    assert (tmp_path / f"{stem}.csv").read_text().startswith("cavity_toolpath_x_mm,")
    points = np.loadtxt(tmp_path / f"{stem}.csv", delimiter=",", skiprows=1) @ [1, 1j]
    assert gaps(points, rating_run.pinion.outline.points(1e-5) / 0.98) == pytest.approx(0.125, abs=1e-4)
