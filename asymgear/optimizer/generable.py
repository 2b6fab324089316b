"""The limit that keeps a fillet to what a rack, or in a ring a shaper cutter, can cut."""

import math

import numpy as np
from scipy.special import logsumexp

from asymgear.geometry.beams import Beams
from asymgear.geometry.curves import Floats, cross, dot
from asymgear.geometry.cutting.tool_choice import SOUND_RADIUS, SOUND_WALL
from asymgear.geometry.cutting.tool_profile import Setup

_SAMPLES_PER_SPAN = 6
_BLEND = 0.002  # modules: rounds the corner of a maximum
_STEP = 1e-7  # relative, for central differences


class Generable:
    """The tool that is conjugate to the fillet has no radius under ρ, and no wall steeper than α_min.

    Let the normal at a point of curvature κ pass the axis at h, and meet the rolling circle R a length l away, at
    the angle cos α = h / R. By the Euler-Savary equation, the tool's radius there is at least ρ where

        1 - ρ κ + (l - ρ) (1 - l κ) K / sin α >= 0,

    K being the relative curvature of the two rolling curves: 1 / R for a rack. A small l is what lets a tool follow
    a hollow, so R is taken as near to the fillet as the wall allows: the larger of `least_circle` and
    max h / cos α_min. It moves with the shape, so that the search chooses the tool's angle too.
    """

    name = "generable"

    def __init__(self, beams: Beams, usual: Setup, least_circle: float) -> None:
        t = np.linspace(0, 1, _SAMPLES_PER_SPAN * (beams.count - 1) + 1)
        gear = usual.gear
        self._beams, self._gear, self._directions = beams, gear, beams.direction(t)
        self._weights = np.array([beams.weights(t, derivative).T for derivative in range(3)])
        self._ratio = gear.sign * (1 + usual.rolling.tool_curvature * usual.rolling.radius)  # K R
        self._wall = math.cos(min(SOUND_WALL, *usual.angles))
        self._least_circle = max(least_circle, *(flank.base_radius / self._wall for flank in gear.flanks))
        self._largest_circle = _largest_circle(usual)

    def margins(self, inverse_radii: Floats) -> tuple[Floats, Floats]:
        steps = _STEP * inverse_radii
        values = self._margins(
            np.vstack([inverse_radii, inverse_radii + np.diag(steps), inverse_radii - np.diag(steps)])
        )
        above, below = np.split(values[1:], 2)
        return values[0], (above - below).T / (2 * steps)

    def _margins(self, shapes: Floats) -> Floats:
        """[shape, margin], each about a curvature times the module."""
        module, sign, least = self._gear.module, self._gear.sign, SOUND_RADIUS * self._gear.module
        value, slope, bend = shapes @ self._weights
        size = np.hypot(value, slope)
        points = self._beams.center + self._directions / value
        normals = self._directions * (value + 1j * slope) / size
        curvature = (value + bend) * (value / size) ** 3
        along, arm = sign * dot(points, normals), np.abs(cross(points, normals))

        circle = self._rolling_circle(np.where(along > 0, np.abs(points), arm))
        half_chord = np.sqrt(circle**2 - arm**2)
        reach, spread = sign * (along + half_chord), self._ratio / half_chord
        rounded = 1 - least * curvature + (reach - least) * (1 - reach * curvature) * spread
        margins = rounded / (1 + reach**2 * spread / module)
        return np.hstack([margins, np.minimum((self._largest_circle - circle) / module, 1.0)])

    def _rolling_circle(self, arms: Floats) -> Floats:
        """Above an overhang the wall is radial, if only in the corner with the flank: its arm is then its radius."""
        circles = np.column_stack([arms / self._wall, np.full(len(arms), self._least_circle)])
        blend = _BLEND * self._gear.module
        return blend * logsumexp(circles / blend, axis=1, keepdims=True)


def _largest_circle(usual: Setup) -> float:
    """Past this a shaper cutter's involutes would begin too late to cut the ring's tips. A rack has no such limit."""
    gear, teeth = usual.gear, usual.tool_teeth
    if teeth is None:
        return math.inf
    share = 1 - teeth / gear.teeth  # of R sin α, which lies between the two base circles
    return min(flank.radius(flank.roll(gear.tip_circle) / share) for flank in gear.flanks)
