"""One involute flank. Drive and coast flanks, of external and internal teeth, are all this type."""

import math
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from asymgear.geometry.curves import Curve, Points, turn


class Side(IntEnum):
    """A flank of the tooth; the index into every (drive, coast) tuple."""

    DRIVE = 0
    COAST = 1

    @property
    def label(self) -> str:
        return self.name.lower()

    @property
    def sense(self) -> int:
        """+1 for the flank on the tooth's counter-clockwise side."""
        return 1 if self is Side.DRIVE else -1


def involute(angle: float) -> float:
    """The involute function: inv α = tan α - α."""
    return math.tan(angle) - angle


@dataclass(frozen=True)
class Flank:
    """An involute, addressed by roll length: the distance along the normal to the base circle.

    The roll length is also the radius of curvature, and the position on the line of action.
    """

    base_radius: float
    origin: float
    """Polar angle at which the involute leaves the base circle."""
    unwind: int
    """+1 where the polar angle grows with the radius."""

    def roll(self, radius: float) -> float:
        """The roll length at a radius; zero on and inside the base circle."""
        return math.sqrt(max(radius**2 - self.base_radius**2, 0.0))

    def radius(self, roll: float) -> float:
        return math.hypot(self.base_radius, roll)

    def polar_angle(self, radius: float) -> float:
        return self.origin + self.unwind * involute(math.atan2(self.roll(radius), self.base_radius))

    def normal(self, roll: Any) -> Any:
        """The unit normal that points away from the base circle."""
        return -1j * self.unwind * turn(self.origin + self.unwind * roll / self.base_radius)

    def point(self, roll: Any) -> Any:
        """The point of tangency on the base circle, plus the unwound string."""
        return self.normal(roll) * (roll + 1j * self.unwind * self.base_radius)

    def curve(self, first_roll: float, last_roll: float) -> "Involute":
        return Involute(self, first_roll, last_roll)


@dataclass(frozen=True)
class Involute(Curve):
    """A flank between two roll lengths."""

    flank: Flank
    first_roll: float
    last_roll: float

    def _roll(self, t: ArrayLike) -> Any:
        return self.first_roll + (self.last_roll - self.first_roll) * np.asarray(t, dtype=float)

    def at(self, t: ArrayLike) -> Points:
        return self.flank.point(self._roll(t))

    def tangent(self, t: ArrayLike) -> Points:
        outward = 1j * self.flank.unwind * self.flank.normal(self._roll(t))
        return outward * np.sign(self.last_roll - self.first_roll)
