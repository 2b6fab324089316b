"""Plane curves. A point is a complex number, so turning about the axis is a multiplication."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Points = NDArray[np.complex128]

_STEP = 1e-4  # of the parameter, for central differences


def dot(a: Any, b: Any) -> Any:
    """Scalar product of plane vectors."""
    return (np.conj(a) * b).real


def cross(a: Any, b: Any) -> Any:
    """Cross product of plane vectors, positive where `b` points to the left of `a`."""
    return (np.conj(a) * b).imag


def turn(angle: Any) -> Any:
    """The factor that turns a point counter-clockwise about the origin."""
    return np.exp(1j * angle)


def as_xy(points: Points) -> Floats:
    """The same points with x and y along a last axis."""
    return np.stack([points.real, points.imag], axis=-1)


def signed_area(loop: Points) -> float:
    """The area that a closed polygon encloses, positive where it runs counter-clockwise."""
    return float(cross(loop - loop[0], np.roll(loop, -1) - loop[0]).sum() / 2)


def arc_lengths(points: Points) -> Floats:
    """The distance from the first point to each, along the polyline."""
    return np.concatenate([[0.0], np.cumsum(np.abs(np.diff(points)))])


class Curve(ABC):
    """A smooth curve over the parameter 0 to 1. It must be defined a little past both ends."""

    @abstractmethod
    def at(self, t: ArrayLike) -> Points:
        """The points at these parameters."""

    def tangent(self, t: ArrayLike) -> Points:
        """Unit vectors in the direction of travel."""
        t = np.asarray(t, dtype=float)
        chord = self.at(t + _STEP) - self.at(t - _STEP)
        return chord / np.abs(chord)

    def curvature(self, t: ArrayLike) -> Floats:
        """One over the radius, positive where the curve turns left."""
        t = np.asarray(t, dtype=float)
        turning = np.angle(self.tangent(t + _STEP) / self.tangent(t - _STEP))
        return turning / np.abs(self.at(t + _STEP) - self.at(t - _STEP))

    @property
    def start(self) -> complex:
        return complex(self.at(0.0))

    @property
    def end(self) -> complex:
        return complex(self.at(1.0))

    @cached_property
    def length(self) -> float:
        return float(arc_lengths(self.at(np.linspace(0, 1, 257)))[-1])

    def between(self, first: float, last: float) -> "Curve":
        """The part from one parameter to another; `between(1, 0)` runs backwards."""
        return _Piece(self, first, last, 0.0)

    def turned(self, angle: float) -> "Curve":
        """The curve turned counter-clockwise about the origin."""
        return _Piece(self, 0.0, 1.0, angle)

    def parameters(self, tolerance: float) -> Floats:
        """Parameters, both ends included, whose chords stay within `tolerance` of the curve.

        A chord of length s on curvature k leaves the curve by k s² / 8, which sets the spacing.
        """
        fine = np.linspace(0, 1, 129)
        tangents = self.tangent(fine)
        turning = np.abs(np.angle(tangents[1:] / tangents[:-1]))
        need = np.sqrt(turning * np.abs(np.diff(self.at(fine))) / (8 * 0.8 * tolerance)) + 1e-9
        count = np.concatenate([[0.0], np.cumsum(need)])
        t = np.interp(np.linspace(0, count[-1], int(count[-1]) + 2), count, fine)
        for _ in range(12):
            ends, middle = self.at(t), (t[1:] + t[:-1]) / 2
            chords = np.diff(ends)
            loose = np.abs(cross(chords, self.at(middle) - ends[:-1])) > 0.95 * tolerance * np.abs(chords)
            if not loose.any():
                break
            t = np.sort(np.concatenate([t, middle[loose]]))
        return t


@dataclass(frozen=True)
class _Piece(Curve):
    whole: Curve
    first: float
    last: float
    angle: float

    def _outer(self, t: ArrayLike) -> Floats:
        return self.first + (self.last - self.first) * np.asarray(t, dtype=float)

    def at(self, t: ArrayLike) -> Points:
        return self.whole.at(self._outer(t)) * turn(self.angle)

    def tangent(self, t: ArrayLike) -> Points:
        return self.whole.tangent(self._outer(t)) * turn(self.angle) * np.sign(self.last - self.first)


@dataclass(frozen=True)
class Segment(Curve):
    """A straight line."""

    first: complex
    last: complex

    def at(self, t: ArrayLike) -> Points:
        return self.first + (self.last - self.first) * np.asarray(t, dtype=complex)


@dataclass(frozen=True)
class Arc(Curve):
    """A circular arc; `sweep` is positive counter-clockwise. Its parts and turned copies stay arcs."""

    center: complex
    radius: float
    start_angle: float
    sweep: float

    @classmethod
    def joining(cls, start: complex, end: complex, center: complex = 0j) -> "Arc":
        """The shorter arc about `center` from one point to the other."""
        first, last = start - center, end - center
        return cls(center, abs(first), float(np.angle(first)), float(np.angle(last / first)))

    def _radial(self, t: ArrayLike) -> Points:
        return turn(self.start_angle + self.sweep * np.asarray(t, dtype=float))

    def at(self, t: ArrayLike) -> Points:
        return self.center + self.radius * self._radial(t)

    def tangent(self, t: ArrayLike) -> Points:
        return 1j * np.sign(self.sweep) * self._radial(t)

    def between(self, first: float, last: float) -> "Arc":
        return replace(self, start_angle=self.start_angle + first * self.sweep, sweep=(last - first) * self.sweep)

    def turned(self, angle: float) -> "Arc":
        return replace(self, center=complex(self.center * turn(angle)), start_angle=self.start_angle + angle)


Chain = tuple[Curve, ...]
"""Curves joined end to start."""


def polyline(chain: Iterable[Curve], tolerance: float) -> Points:
    """Points on the chain, with both ends and every joint, whose chords stay within `tolerance`."""
    parts = [curve.at(curve.parameters(tolerance)) for curve in chain]
    return np.concatenate([part[:-1] for part in parts] + [parts[-1][-1:]])
