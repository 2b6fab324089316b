"""A free fillet: nodes on beams through a centre, and a smooth curve through the nodes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import BSpline, make_interp_spline

from asymgear.geometry.curves import Curve, Floats, Points, turn

_DEGREE = 5  # the curvature, and so the stress, is then smooth across the nodes


@dataclass(frozen=True)
class Beams:
    """A fan of equally spaced beams. The parameter 0 to 1 runs from the first to the last."""

    center: complex
    start_angle: float
    sweep: float
    count: int

    @property
    def nodes(self) -> Floats:
        return np.linspace(0, 1, self.count)

    def direction(self, t: ArrayLike) -> Points:
        return turn(self.start_angle + self.sweep * np.asarray(t, dtype=float))

    def parameter(self, points: Points) -> Floats:
        """The parameter of the beam on which each point lies."""
        return 0.5 + np.angle((points - self.center) / self.direction(0.5)) / self.sweep

    @cached_property
    def _cardinal(self) -> BSpline:
        return make_interp_spline(self.nodes, np.eye(self.count), k=_DEGREE)

    def weights(self, t: ArrayLike, derivative: int = 0) -> Floats:
        """The matrix that takes values at the nodes to the spline's value, or derivative by angle, at `t`."""
        return self._cardinal(t, derivative) / self.sweep**derivative


@dataclass(frozen=True)
class BeamCurve(Curve):
    """The curve through the nodes: its inverse radius u = 1 / distance is a quintic spline of the beam's angle.

    In that variable the curve is concave where u + u'' >= 0 and clears a point where u is less than
    the point's, so that most constraints on a fillet are linear in the nodes.
    """

    beams: Beams
    inverse_radii: tuple[float, ...]
    """One over the distance of each node from the centre."""

    def _inverse_radii(self, t: ArrayLike, derivative: int = 0) -> Floats:
        return self.beams.weights(t, derivative) @ np.asarray(self.inverse_radii)

    def at(self, t: ArrayLike) -> Points:
        return self.beams.center + self.beams.direction(t) / self._inverse_radii(t)

    def tangent(self, t: ArrayLike) -> Points:
        heading = self.beams.direction(t) * (1j * self._inverse_radii(t) - self._inverse_radii(t, 1))
        return np.sign(self.beams.sweep) * heading / np.abs(heading)
