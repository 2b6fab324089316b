"""The visible lines of a DXF file's model space, sampled as polylines."""

import io
import logging
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from ezdxf.filemanagement import read, readfile
from scipy.interpolate import BSpline

from asymgear.errors import InputError
from asymgear.geometry.curves import Floats, Points, turn
from asymgear.studies.outline_import.drawing import (
    LARGEST_COORDINATE,
    MILLIMETRES,
    MOST_ENTITIES,
    MOST_POINTS,
    Drawing,
    check_coordinates,
    check_count,
    rounding_noise,
)
from asymgear.studies.outline_import.dxf_repair import completed

_TURN = 0.04  # radians between the points of a curve
_LEAST_STEPS = 6  # on an arc, or a span of a spline
_MOST_FIT_POINTS = 20_000
_MOST_DEGREE = 11
_SPLINE_FRAME = 16  # flags a polyline's vertex that steers the curve and is not on it
_UNITS = dict(enumerate(MILLIMETRES, 1))
_AUXILIARY = re.compile(r"cent(er|re)|dash|phantom|hidden|divide|dot", re.IGNORECASE)  # line types
_DEEPEST_BLOCK = 16
_CENTERS = 3

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # its warnings on handles are of no use to a reader


@dataclass(frozen=True, eq=False)
class Sampled:
    """Points along an entity, as rows of x, y and z in the coordinates of the block that holds it."""

    points: Floats
    given: Floats
    """The coordinates that define the entity, which show how the file was rounded."""


def sample(entity: Any) -> Sampled | None:
    """The points along an entity; None for text, dimensions, hatches, points and meshes."""
    sampler = _SAMPLERS.get(entity.dxftype())
    return sampler(entity) if sampler else None


def _steps(sweep: float) -> Floats:
    return np.linspace(0, 1, max(math.ceil(abs(sweep) / _TURN), _LEAST_STEPS) + 1)


def _to_world(entity: Any, points: Points) -> Floats:
    """The points of an entity's own plane as rows of x, y and z. A mirrored entity sees its plane from behind."""
    plane = entity.ocs()
    axes = (plane.ux.xyz, plane.uy.xyz) if plane.transform else ((1, 0, 0), (0, 1, 0))
    return np.outer(points.real, axes[0]) + np.outer(points.imag, axes[1])


def _line(entity: Any) -> Sampled:
    points = np.array([entity.dxf.start.xyz, entity.dxf.end.xyz])
    return Sampled(points, points[:, :2])


def _arc(entity: Any) -> Sampled:
    arc = entity.dxf
    start, sweep = 0.0, 360.0
    if entity.dxftype() == "ARC":
        check_coordinates(np.array([arc.start_angle, arc.end_angle]))
        start, sweep = arc.start_angle, (arc.end_angle - arc.start_angle) % 360
    angles = np.radians(start + sweep * _steps(math.radians(sweep)))
    points = complex(arc.center.x, arc.center.y) + abs(arc.radius) * turn(angles)
    return Sampled(_to_world(entity, points), np.array([[arc.center.x, arc.center.y]]))


def _ellipse(entity: Any) -> Sampled:
    ellipse = entity.dxf
    check_coordinates(np.array([ellipse.start_param, ellipse.end_param]))
    sweep = (ellipse.end_param - ellipse.start_param) % math.tau or math.tau
    angles = ellipse.start_param + sweep * _steps(2 * sweep)
    points = np.outer(np.cos(angles), ellipse.major_axis.xyz) + np.outer(np.sin(angles), entity.minor_axis.xyz)
    return Sampled(points + ellipse.center.xyz, np.array([ellipse.center.xyz[:2]]))


def _sample_bulges(rows: Floats, closed: bool) -> Points:
    """A polyline from rows of x, y and bulge, the tangent of a quarter of the arc's sweep."""
    check_coordinates(rows)
    rows = np.vstack([rows, rows[:1]]) if closed else rows
    corners, sweeps = rows[:, 0] + 1j * rows[:, 1], 4 * np.arctan(rows[:-1, 2])
    curved = np.abs(sweeps) > 1e-9
    counts = np.where(curved, np.maximum(np.ceil(np.abs(sweeps) / _TURN), _LEAST_STEPS), 1).astype(int)
    check_count(counts.sum(), MOST_POINTS, "points")
    span = np.repeat(np.arange(len(counts)), counts)
    share = (np.arange(len(span)) - (np.cumsum(counts) - counts)[span]) / counts[span]
    half = np.where(curved, sweeps, 1.0)[span] / 2
    along = np.sin(share * half) / np.sin(half) * turn((share - 1) * half)
    return np.append(corners[span] + np.diff(corners)[span] * along, corners[-1:])


def _light_polyline(entity: Any) -> Sampled:
    rows = np.array(entity.get_points("xyb"), dtype=float).reshape(-1, 3)
    return Sampled(_to_world(entity, _sample_bulges(rows, entity.closed)), rows[:, :2])


def _polyline(entity: Any) -> Sampled | None:
    if not (entity.is_2d_polyline or entity.is_3d_polyline):
        return None
    vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME]
    rows = np.array([(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in vertices]).reshape(-1, 3)
    return Sampled(_to_world(entity, _sample_bulges(rows, entity.is_closed)), rows[:, :2])


def _spline(entity: Any) -> Sampled:
    given = np.array(entity.control_points if len(entity.control_points) else entity.fit_points).reshape(-1, 3)
    check_coordinates(given)
    if entity.dxf.degree > _MOST_DEGREE:
        raise InputError(f"has a spline of degree {entity.dxf.degree}; the limit is {_MOST_DEGREE}.")
    if not len(entity.control_points):
        check_count(len(given), _MOST_FIT_POINTS, "fit points in one spline")
        if entity.closed and (given[0] != given[-1]).any():
            entity.fit_points = [*given, given[0]]
    tool = entity.construction_tool()
    controls, knots = np.array([point.xyz for point in tool.control_points]), np.array(tool.knots())
    weights = np.array(tool.weights() or np.ones(len(controls)))[:, None]
    spline = BSpline(knots, np.hstack([controls * weights, weights]), tool.degree)
    breaks = np.unique(knots[tool.degree : len(controls) + 1])
    check_count(len(breaks) * _LEAST_STEPS, MOST_POINTS, "points")
    steps = _LEAST_STEPS if tool.degree > 1 else 1
    t = np.concatenate([*(np.linspace(a, b, steps, endpoint=False) for a, b in pairwise(breaks)), breaks[-1:]])
    for _ in range(4 if tool.degree > 1 else 0):  # halve the steps where the curve bends
        chords = np.diff(_rational(spline, t)[:, :2] @ [1, 1j])
        bent = np.abs(np.angle(chords[1:] * chords[:-1].conj())) > 1.5 * _TURN
        if not bent.any() or len(t) > MOST_POINTS:
            break
        t = np.union1d(t, ((t[1:] + t[:-1]) / 2)[np.append(bent, False) | np.append(False, bent)])
    return Sampled(_rational(spline, t), given[:, :2])


def _rational(spline: BSpline, t: Floats) -> Floats:
    values = spline(t)
    return values[:, :3] / values[:, 3:]


_SAMPLERS = {
    "LINE": _line,
    "ARC": _arc,
    "CIRCLE": _arc,
    "ELLIPSE": _ellipse,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "SPLINE": _spline,
}


@dataclass
class _Content:
    """What a block or the model space draws."""

    polylines: list[Floats] = field(default_factory=list)
    circles: list[tuple[float, Floats]] = field(default_factory=list)
    """The radius and centre of each arc."""
    points: int = 0

    def add(self, polylines: list[Floats]) -> None:
        self.polylines += polylines
        self.points += sum(map(len, polylines))
        check_count(self.points, MOST_POINTS, "points")
        check_count(len(self.polylines), MOST_ENTITIES, "entities")


class _Style(NamedTuple):
    """The layer and line type of an entity. Those of an INSERT pass to what its block has on layer 0 or BYBLOCK."""

    layer: str = "0"
    line_type: str = "continuous"


class _BlockReader:
    """Collects what entities draw, and samples each block once however often it is inserted."""

    def __init__(self, document: Any) -> None:
        self._layers = {layer.dxf.name.lower(): layer for layer in document.layers}
        self._blocks: dict[tuple[str, _Style], _Content] = {}
        self.given: list[Floats] = []
        self.sampled = 0

    def content(self, entities: Iterable[Any], inherited: _Style, depth: int = 0) -> _Content:
        content = _Content()
        for entity in entities:
            if entity.dxftype() == "INSERT":
                style = self._style(entity, inherited)
                layer = self._layers.get(style.layer)
                # A frozen layer hides the whole block; one that is off, only what the block has on layer 0.
                if not entity.dxf.invisible and not (layer is not None and layer.is_frozen()):
                    self._insert(entity, style, content, depth)
            elif (found := sample(entity)) and len(found.points) > 1:
                if entity.dxftype() in ("ARC", "CIRCLE"):
                    content.circles.append((entity.dxf.radius, np.array(entity.ocs().to_wcs(entity.dxf.center).xyz)))
                if self._is_drawn(entity, self._style(entity, inherited)):
                    content.add([found.points])
                    self.given.append(found.given)
                self.sampled += len(found.points)
                check_count(self.sampled, MOST_POINTS, "points")
        return content

    def _style(self, entity: Any, inherited: _Style) -> _Style:
        name = inherited.layer if entity.dxf.layer == "0" else entity.dxf.layer.lower()
        layer, line_type = self._layers.get(name), entity.dxf.linetype.lower()
        if line_type == "bylayer" and layer is not None:
            return _Style(name, layer.dxf.linetype)
        return _Style(name, inherited.line_type if line_type == "byblock" else line_type)

    def _is_drawn(self, entity: Any, style: _Style) -> bool:
        """Whether an entity is visible and continuous, unlike centre lines and pitch circles."""
        layer = self._layers.get(style.layer)
        hidden = entity.dxf.invisible or (layer is not None and (layer.is_off() or layer.is_frozen()))
        return not hidden and not _AUXILIARY.search(style.line_type)

    def _insert(self, insert: Any, style: _Style, content: _Content, depth: int) -> None:
        name, block = insert.dxf.name, insert.block()
        if block is None:
            raise InputError(f"inserts the block {name[:40]!r}, which it does not define.")
        if depth >= _DEEPEST_BLOCK:
            raise InputError(f"has a block that holds itself, or blocks nested more than {_DEEPEST_BLOCK} deep.")
        if (name, style) not in self._blocks:
            self._blocks[name, style] = self.content(block, style, depth + 1)
        inner = self._blocks[name, style]
        if not inner.polylines:
            return
        check_count(insert.mcount * len(inner.polylines), MOST_ENTITIES, "entities")
        check_count(insert.dxf.row_count * insert.dxf.column_count, MOST_ENTITIES, "entities")
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(copy.matrix44().rows()))[:, :3]
            content.add([line @ matrix[:3] + matrix[3] for line in inner.polylines])
            content.circles += [(radius, center @ matrix[:3] + matrix[3]) for radius, center in _largest(inner.circles)]


def _largest(circles: list[tuple[float, Floats]]) -> list[tuple[float, Floats]]:
    distinct = {tuple(np.round(center, 6)): (radius, center) for radius, center in sorted(circles, key=lambda c: c[0])}
    return sorted(distinct.values(), key=lambda circle: -circle[0])[:_CENTERS]


def read_dxf(source: str | Path) -> Drawing:
    """The drawing in a DXF file, given as its text or, for a binary file, as its path."""
    try:
        with np.errstate(all="ignore"):
            document = readfile(source) if isinstance(source, Path) else read(io.StringIO(completed(source)))
            return _drawing(document, source)
    except InputError:
        raise
    except Exception as error:  # on a damaged file ezdxf raises errors of every kind
        cause = " ".join(str(error).split())[:120].rstrip(".") or "it ends too soon"
        raise InputError(f"is a damaged DXF file ({cause}). Export it again.") from error


def _drawing(document: Any, source: str | Path) -> Drawing:
    reader = _BlockReader(document)
    content = reader.content(document.modelspace(), _Style())
    if not content.polylines:
        raise InputError(
            "has no visible, continuous lines, arcs, polylines or splines in its model space. "
            "Export the sketch or the face; explode regions and hatches."
        )
    check_coordinates(np.concatenate(content.polylines))
    given = np.concatenate(reader.given)
    # The points of a curve share the errors of the few that define it, and so count for less.
    noise = rounding_noise(given) * math.sqrt(min(reader.sampled / len(given), 6))
    declared = isinstance(source, Path) or "$INSUNITS" in source  # ezdxf fills in a missing header
    return Drawing(
        tuple(line[:, 0] + 1j * line[:, 1] for line in content.polylines),
        _UNITS.get(document.header.get("$INSUNITS")) if declared else None,
        noise,
        tuple(
            complex(*center[:2]) for _, center in _largest(content.circles) if np.abs(center).max() < LARGEST_COORDINATE
        ),
    )
