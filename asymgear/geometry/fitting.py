"""Fitting cubic splines or circular arcs to a curve, within a tolerance."""

import cmath
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline, make_interp_spline

from asymgear.errors import ShapeError
from asymgear.geometry.curves import Arc, Chain, Curve, Floats, Points, Segment, arc_lengths, dot, turn

_MARGIN = 0.8  # of the tolerance, since the error is only sampled
_SLOPE = 10.0  # radians for each module of tolerance
_SHORT_SPAN = 0.03  # modules
_NEGLIGIBLE = 0.1  # of the tolerance
_MOST_SPANS = 4000
_PROBES = np.linspace(0, 1, 14)[1:-1]
DEGREE = 3
_STRAIGHT = 1e-6  # radians of sweep


@dataclass(frozen=True)
class FitTolerance:
    """How far a fitted curve may leave the true one, in place and in direction.

    A ripple raises the surface stress by twice its slope, however low it is, so the direction is held too.
    """

    factor: float
    """The largest distance, in modules."""
    module: float

    @property
    def distance(self) -> float:
        return self.factor * self.module

    def used(self, distances: Floats, slopes: Floats, lengths: Floats) -> Floats:
        """The share of the tolerance that each span uses up, from its errors [span, probe] and its length.

        Short spans are spared the direction, which at a base circle would call for ever shorter ones.
        """
        slope = np.abs(slopes).max(axis=1) / (_SLOPE * self.factor) * (lengths > _SHORT_SPAN * self.module)
        return np.maximum(np.abs(distances).max(axis=1) / self.distance, slope) / _MARGIN

    def significant(self, chain: Iterable[Curve]) -> Chain:
        """The chain without the slivers that a CAD program would refuse as edges."""
        return tuple(curve for curve in chain if curve.length > _NEGLIGIBLE * self.distance)


def probes(breaks: Floats) -> Floats:
    """The parameters [span, probe] at which a fit is checked."""
    return breaks[:-1, None] + np.diff(breaks)[:, None] * _PROBES


def choose_breaks(used: Callable[[Floats], Floats], order: int) -> Floats:
    """Few parameters from 0 to 1 between which `used` is at most 1. It falls as a span's length to the `order`.

    Spans are first spread so that all have the same error; those that still fail are then halved.
    """
    breaks = np.linspace(0, 1, 9)
    for _ in range(3):
        need = np.concatenate([[0.0], np.cumsum((used(breaks) / 0.6) ** (1 / order) + 1e-3)])
        count = int(np.nan_to_num(need[-1]).clip(max=_MOST_SPANS)) + 1
        breaks = np.interp(np.linspace(0, need[-1], count + 1), need, breaks)
    while len(breaks) <= _MOST_SPANS and np.diff(breaks).min() > 1e-9:
        loose = ~(used(breaks) <= 1)
        if not loose.any():
            return breaks
        breaks = np.sort(np.concatenate([breaks, (breaks[1:] + breaks[:-1])[loose] / 2]))
    raise ShapeError("a curve of the outline is not smooth enough to be fitted within the tolerance")


@dataclass(frozen=True, eq=False)
class CubicSpline(Curve):
    """A clamped cubic B-spline, from its first control point to its last. Its turned copies stay splines."""

    controls: Points
    knots: Floats
    """The knots from 0 to 1, with each end four times."""

    @cached_property
    def _spline(self) -> BSpline:
        return BSpline(self.knots, self.controls, DEGREE)

    def at(self, t: ArrayLike) -> Points:
        return self._spline(t)

    def velocity(self, t: ArrayLike) -> Points:
        return self._spline(t, 1)

    def tangent(self, t: ArrayLike) -> Points:
        return np.sign(self.velocity(t))

    @property
    def start(self) -> complex:
        return complex(self.controls[0])

    @property
    def end(self) -> complex:
        return complex(self.controls[-1])

    def turned(self, angle: float) -> "CubicSpline":
        return replace(self, controls=self.controls * turn(angle))


def fit_splines(chain: Chain, tolerance: FitTolerance) -> Chain:
    """The chain with its lines and arcs as they are, and one spline for each other curve."""
    return tuple(c if isinstance(c, Arc | Segment) else _spline(c, tolerance) for c in tolerance.significant(chain))


def _spline(curve: Curve, tolerance: FitTolerance) -> CubicSpline:
    """A spline that keeps the curve's ends and end tangents. Its parameter is nearly the length along it."""

    def through(breaks: Floats) -> tuple[CubicSpline, Floats]:
        """The spline through the points at these parameters, and its own parameters [span, probe] near the probes."""
        rows = np.column_stack([breaks[:-1], probes(breaks)])
        along = arc_lengths(curve.at(np.append(rows.ravel(), 1.0)))
        own = along[:-1].reshape(rows.shape) / along[-1]
        first, last = curve.tangent([0.0, 1.0]) * along[-1]
        ends = ([(1, first)], [(1, last)])
        fitted = make_interp_spline(np.append(own[:, 0], 1.0), curve.at(breaks), DEGREE, bc_type=ends)
        return CubicSpline(fitted.c, fitted.t), own[:, 1:]

    def used(breaks: Floats) -> Floats:
        spline, own = through(breaks)
        t = probes(breaks).ravel()
        points, tangents = curve.at(t).reshape(own.shape), curve.tangent(t).reshape(own.shape)
        for _ in range(3):  # Gauss-Newton for the foot of the perpendicular
            velocity = spline.velocity(own)
            own = np.clip(own + dot(velocity, points - spline.at(own)) / np.abs(velocity) ** 2, 0.0, 1.0)
        slopes = np.angle(spline.velocity(own) / tangents)
        return tolerance.used(np.abs(points - spline.at(own)), slopes, np.abs(np.diff(curve.at(breaks))))

    return through(choose_breaks(used, order=4))[0]


def bulged(start: complex, end: complex, sweep: float) -> Arc | Segment:
    """The arc from one point to the other that turns by `sweep`; a line where it hardly turns."""
    if abs(sweep) < _STRAIGHT:
        return Segment(start, end)
    center = (start + end) / 2 + 0.5j * (end - start) / math.tan(sweep / 2)
    return Arc(center, abs(start - center), cmath.phase(start - center), sweep)


def fit_arcs(chain: Chain, tolerance: FitTolerance) -> Chain:
    """The chain with its lines and arcs as they are, and pairs of arcs along each other curve."""
    fitted = ((c,) if isinstance(c, Arc | Segment) else _arcs(c, tolerance) for c in tolerance.significant(chain))
    return tuple(arc for arcs in fitted for arc in arcs)


def _biarcs(curve: Curve, breaks: Floats) -> tuple[Points, Points, Floats]:
    """Starts, ends and sweeps [span, 2] of the two arcs with equal chords that keep each span's ends and tangents.

    With a and b the angles between the span's chord and its end tangents, the arcs' own chords lean by
    g = (a + b) / 4 against it, and the arcs sweep 2 (a - g) and 2 (b - g).
    """
    points, tangents = curve.at(breaks), curve.tangent(breaks)
    chords = np.diff(points)
    angles = np.column_stack([np.angle(chords / tangents[:-1]), np.angle(tangents[1:] / chords)])
    lean = angles.sum(axis=1) / 4
    joints = points[:-1] + chords * turn(-lean) / (2 * np.cos(lean))
    return np.column_stack([points[:-1], joints]), np.column_stack([joints, points[1:]]), 2 * (angles - lean[:, None])


def _arcs(curve: Curve, tolerance: FitTolerance) -> Chain:
    def used(breaks: Floats) -> Floats:
        starts, ends, sweeps = _biarcs(curve, breaks)
        t = probes(breaks)
        points, tangents = (values(t.ravel()).reshape(t.shape) for values in (curve.at, curve.tangent))
        heading = (np.sign(ends - starts) * turn(sweeps / 2))[:, :1]  # at the joint
        local = (points - ends[:, :1]) / heading
        curvatures = 2 * np.sin(sweeps / 2) / np.abs(ends - starts)
        curvature = np.where(local.real < 0, curvatures[:, :1], curvatures[:, 1:])
        direction = 1 + 1j * curvature * local
        distances = (curvature * dot(local, local) - 2 * local.imag) / (1 + np.abs(direction))  # exact for a line too
        return tolerance.used(distances, np.angle(direction * heading / tangents), np.abs(ends[:, 1] - starts[:, 0]))

    starts, ends, sweeps = _biarcs(curve, choose_breaks(used, order=3))
    return tuple(map(bulged, starts.ravel().tolist(), ends.ravel().tolist(), sweeps.ravel().tolist()))
