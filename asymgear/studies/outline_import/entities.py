"""Points along DXF entities, as rows of x, y and z in the coordinates of the block that holds them."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.interpolate import BSpline

from asymgear.errors import InputError
from asymgear.geometry.curves import Floats, Points, turn
from asymgear.studies.outline_import.drawing import MOST_POINTS, check_coordinates, check_count

_TURN = 0.04  # radians between the points of a curve
_LEAST_STEPS = 6  # on an arc, or a span of a spline
_MOST_FIT_POINTS = 20_000
_MOST_DEGREE = 11
_SPLINE_FRAME = 16  # flags a polyline's vertex that steers the curve and is not on it


@dataclass(frozen=True, eq=False)
class Sampled:
    points: Floats
    given: Floats
    """The coordinates that define the entity, which show how the file was rounded."""


def sample(entity: Any) -> Sampled | None:
    """None for what cannot be part of an outline: text, dimensions, hatches, points, meshes."""
    sampler = _SAMPLERS.get(entity.dxftype())
    return sampler(entity) if sampler else None


def _steps(sweep: float) -> Floats:
    return np.linspace(0, 1, max(math.ceil(abs(sweep) / _TURN), _LEAST_STEPS) + 1)


def _in_space(entity: Any, points: Points) -> Floats:
    """From the entity's own plane, which a mirrored entity sees from behind."""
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
    return Sampled(_in_space(entity, points), np.array([[arc.center.x, arc.center.y]]))


def _ellipse(entity: Any) -> Sampled:
    ellipse = entity.dxf
    check_coordinates(np.array([ellipse.start_param, ellipse.end_param]))
    sweep = (ellipse.end_param - ellipse.start_param) % math.tau or math.tau
    angles = ellipse.start_param + sweep * _steps(2 * sweep)
    points = np.outer(np.cos(angles), ellipse.major_axis.xyz) + np.outer(np.sin(angles), entity.minor_axis.xyz)
    return Sampled(points + ellipse.center.xyz, np.array([ellipse.center.xyz[:2]]))


def _bulged(rows: Floats, closed: bool) -> Points:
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
    return Sampled(_in_space(entity, _bulged(rows, entity.closed)), rows[:, :2])


def _polyline(entity: Any) -> Sampled | None:
    if not (entity.is_2d_polyline or entity.is_3d_polyline):
        return None
    vertices = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME]
    rows = np.array([(vertex.location.x, vertex.location.y, vertex.bulge) for vertex in vertices]).reshape(-1, 3)
    return Sampled(_in_space(entity, _bulged(rows, entity.is_closed)), rows[:, :2])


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
