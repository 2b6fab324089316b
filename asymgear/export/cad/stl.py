"""Binary STL: a closed mesh of triangles, each counter-clockwise as seen from outside."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray

from asymgear.errors import Message
from asymgear.export.cad.options import DEFAULTS, Body, ExportOptions, Part
from asymgear.export.cad.profile import profile_of
from asymgear.export.files import write_bytes
from asymgear.geometry.curves import Points, as_xy, cross, polyline, signed_area, turn
from asymgear.geometry.outline import Outline

Indices = NDArray[np.intp]
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
_HEADER = 80  # bytes
_CHORDS, _SLIVERS, _ROUNDING = 0.75, 0.05, 0.2  # shares of the tolerance


@dataclass(frozen=True, eq=False)
class _Face:
    """A side face of the body. Triangles run counter-clockwise, and each edge has the material on its left."""

    points: Points
    triangles: Indices
    edges: Indices


def write_stl(body: Body, path: Path, options: ExportOptions = DEFAULTS) -> list[Message]:
    """Write one solid on the Z axis, from z = 0 to its face width. STL declares no unit, so the header names it.

    Returns a warning where the format's single precision is too coarse for the tolerance.
    """
    outline, unit = body.outline, options.unit
    tolerance = options.tolerance * outline.module
    extent = max(abs(curve.start) for curve in profile_of(outline, Part.TOOTH).period) + outline.module
    resolution = unit.size * float(np.spacing(np.float32(extent / unit.size)))
    face = _face(outline, options.part, _CHORDS * tolerance, max(_SLIVERS * tolerance, 4 * resolution))
    corners = _extruded(face, body.face_width) / unit.size
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets = np.zeros(len(corners), _FACET)
    facets["corners"], facets["normal"] = corners, normals / np.linalg.norm(normals, axis=1, keepdims=True)
    header = f"Unit {unit}. {options.statement or body.name}".encode("ascii", "replace")[:_HEADER].ljust(_HEADER)
    write_bytes(path, header + len(facets).to_bytes(4, "little") + facets.tobytes())
    rounding = unit.size * float(np.linalg.norm((facets["corners"] - corners)[..., :2], axis=-1).max())
    if rounding <= _ROUNDING * tolerance:
        return []
    text = (
        f"STL's single precision moves the points of a gear this large by up to {rounding / unit.size:.2g} {unit}, so "
        f"the mesh may miss the tolerance of {tolerance / unit.size:.2g} {unit}. STEP keeps it."
    )
    return [Message(text, place=path.name)]


def _apart(points: Points, spacing: float) -> Points:
    """The points with both ends, less those that lie within `spacing` of the one before or of the last."""
    kept, last = [points[0]], points[-1]
    for point in points[1:-1].tolist():
        if min(abs(point - kept[-1]), abs(point - last)) > spacing:
            kept.append(point)
    return np.array([*kept, last])


def _face(outline: Outline, part: Part, chord: float, spacing: float) -> _Face:
    """The face of a part. That of the whole gear is one tooth's, repeated with the points on its sides shared."""
    profile = profile_of(outline, Part.TOOTH if part is Part.GEAR else part)
    front = _apart(polyline(profile.period, chord), spacing)
    back = polyline(profile.closure[1:-1], chord) if len(profile.closure) > 2 else np.zeros(1, complex)
    loop = np.concatenate([front, back])
    edges = np.column_stack([np.arange(len(loop)), np.roll(np.arange(len(loop)), -1)])
    edges, triangles = edges if signed_area(loop) > 0 else edges[:, ::-1], _triangulated(loop)
    if part is not Part.GEAR:
        return _Face(loop, triangles, edges)

    turns, pitches = turn(outline.angular_pitch * np.arange(outline.teeth)), np.arange(outline.teeth)[:, None]
    points: list[Points] = []
    numbers = []
    for line in (front, back[::-1]):
        whole = np.outer(turns, line[:-1]).ravel() if len(line) > 1 else line
        numbers.append(sum(map(len, points)) + (pitches * (len(line) - 1) + np.arange(len(line))) % len(whole))
        points.append(whole)
    number = np.hstack([numbers[0], numbers[1][:, ::-1]])
    outer = np.delete(edges, [len(front) - 1, len(loop) - 1], axis=0)
    return _Face(np.concatenate(points), number[:, triangles].reshape(-1, 3), number[:, outer].reshape(-1, 2))


def _triangulated(loop: Points) -> Indices:
    """Counter-clockwise triangles that fill a polygon, as indices of its points."""
    pieces = shapely.constrained_delaunay_triangles(shapely.Polygon(as_xy(loop)))
    corners = (shapely.get_coordinates(pieces) @ [1, 1j]).reshape(-1, 4)[:, :3]
    index = {point: number for number, point in enumerate(loop.tolist())}
    triangles = np.array([[index[point] for point in row] for row in corners.tolist()])
    clockwise = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) < 0
    return np.where(clockwise[:, None], triangles[:, ::-1], triangles)


def _extruded(face: _Face, width: float) -> NDArray[np.float64]:
    """The corners [triangle, corner, axis] of both side faces and of the walls between them."""
    count, (start, end) = len(face.points), face.edges.T
    vertices = np.vstack([np.column_stack([as_xy(face.points), np.full(count, z)]) for z in (0.0, width)])
    walls = np.column_stack([start, end, end + count, start, end + count, start + count]).reshape(-1, 3)
    return vertices[np.vstack([face.triangles[:, ::-1], face.triangles + count, walls])]
