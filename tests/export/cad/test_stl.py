from collections import Counter

import numpy as np
import pytest

from asymgear.export.cad.options import Body, ExportOptions, Part, Unit
from asymgear.export.cad.profile import profile_of
from asymgear.export.cad.stl import write_stl
from asymgear.geometry.curves import polyline
from asymgear.mesher.session import gmsh_session
from tests.support.outlines import distance, material_area, outline_of, polygon, true_points


def triangles_of(path):
    """The corners [triangle, corner, axis] as gmsh reads them."""
    with gmsh_session() as gmsh:
        gmsh.option.setNumber("Geometry.Tolerance", 1e-14)
        gmsh.merge(str(path))
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        nodes = gmsh.model.mesh.getElementsByType(2)[1]
    order = np.argsort(tags)
    return coordinates.reshape(-1, 3)[order[np.searchsorted(tags, nodes, sorter=order)]].reshape(-1, 3, 3)


def closed_volume(corners):
    """The volume of a surface in which every edge is run once in each direction."""
    numbers = np.unique(corners.reshape(-1, 3), axis=0, return_inverse=True)[1].reshape(-1, 3)
    edges = Counter(zip(numbers.ravel().tolist(), np.roll(numbers, -1, axis=1).ravel().tolist(), strict=True))
    assert all(count == 1 and start != end and (end, start) in edges for (start, end), count in edges.items())
    return np.linalg.det(corners).sum() / 6


def test_a_gear_is_watertight_and_within_the_tolerance(outline, tmp_path):
    path = tmp_path / "gear.stl"
    assert write_stl(Body("gear", outline, 7.0, True), path) == []
    corners = triangles_of(path)
    assert closed_volume(corners) == pytest.approx(7 * material_area(outline), rel=2e-4)

    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    stored = np.frombuffer(path.read_bytes()[84:], [("normal", "<f4", 3), ("rest", "V38")])["normal"]
    assert (np.sum(stored * normals, axis=1) > 0).all()
    walls = (corners[np.ptp(corners[..., 2], axis=1) > 0][..., :2] @ [1, 1j])[::2]
    middles = (walls[:, 0] + walls[:, 1]) / 2
    on_body = np.abs(np.abs(middles) - (outline.body_radius or 0)) < 2e-4 * outline.module
    assert on_body.any() == bool(outline.body_radius)
    assert 0.5e-4 < distance(middles[~on_body], true_points(outline)) / outline.module < 2e-4


@pytest.mark.parametrize("part", [Part.TOOTH, Part.SPACE])
def test_a_part_in_inches_is_watertight(outline, part, tmp_path):
    write_stl(Body("gear", outline, 7.0, True), tmp_path / "part.stl", ExportOptions(part, Unit.INCH))
    profile = profile_of(outline, part)
    area = polygon(polyline(profile.period + profile.closure, 1e-5)).area
    assert 25.4**3 * closed_volume(triangles_of(tmp_path / "part.stl")) == pytest.approx(7 * area, rel=5e-4)


def test_a_tolerance_below_single_precision_is_warned_of(tmp_path):
    options = ExportOptions(Part.TOOTH, tolerance=1e-6)
    (warning,) = write_stl(Body("ring", outline_of("ring"), 7.0, True), tmp_path / "ring.stl", options)
    assert "single precision" in warning
    assert closed_volume(triangles_of(tmp_path / "ring.stl")) > 0
