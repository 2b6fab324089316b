"""The design's working flanks, against which drawn points are measured."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from asymgear.geometry.curves import Floats, Points, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.pair import Member, Pair

_TRIM = 0.15  # of a working flank at each end, where reliefs and undercuts are
_COVERED = 0.6  # of the rest: a drawing with less does not show the flank
_GOOD_FORM, _GOOD_THICKNESS = 0.05, 0.4  # modules


@dataclass(frozen=True)
class FlankFit:
    """How points lie to the flanks when they are taken about `center` and turned back by `rotation`."""

    center: complex
    rotation: float = 0.0
    thickness: float = math.inf
    """The teeth's excess over the design's on the pitch circle, in modules."""
    form: float = math.inf
    """Nine in ten points are this near to involutes of the design's base circles, in modules."""

    @property
    def good(self) -> bool:
        return self.form < _GOOD_FORM and abs(self.thickness) < _GOOD_THICKNESS

    def placed(self, points: Points) -> Points:
        return (points - self.center) * turn(-self.rotation)


@dataclass(frozen=True)
class Template:
    gear: Gear
    working: tuple[tuple[float, float], ...]
    """For each side, the radii of the lowest and the highest contact."""

    @classmethod
    def of(cls, pair: Pair, member: Member) -> "Template":
        gear = pair.gears[member]
        contacts = zip(gear.flanks, (pair.contact(member, side) for side in Side), strict=True)
        return cls(gear, tuple((flank.radius(c.lowest), flank.radius(c.highest)) for flank, c in contacts))

    def with_teeth(self, teeth: int) -> "Template":
        """The same module, angles and heights."""
        gear = self.gear
        more = (teeth - gear.teeth) * gear.module / 2
        other = replace(gear, teeth=teeth, pitch_radius=gear.pitch_radius + more, tip_circle=gear.tip_circle + more)
        return Template(other, tuple((low + more, high + more) for low, high in self.working))

    @property
    def middle(self) -> float:
        """A radius that both flanks work at."""
        return float(np.median(self.working))

    def radii(self, side: Side, shares: Floats) -> Floats:
        """From 0 to 1 over the trimmed flank."""
        low, high = self.working[side]
        return low + (high - low) * (_TRIM + (1 - 2 * _TRIM) * shares)

    def phases(self, side: Side, points: Points) -> Floats:
        """The angle from a flank of the design to each point, give or take whole pitches."""
        flank = self.gear.flanks[side]
        roll = np.sqrt(np.maximum((np.abs(points) / flank.base_radius) ** 2 - 1, 0.0))
        return np.angle(points) - flank.origin - flank.unwind * (roll - np.arctan(roll))

    def offsets(self, side: Side, points: Points, rotation: float = 0.0) -> Floats:
        """Along the normal of the nearest flank of that side, positive where there is more material."""
        angles = self._wrapped(self.phases(side, points) - rotation)
        return side.sense * angles * self.gear.flanks[side].base_radius

    def _wrapped(self, angle: Floats) -> Floats:
        return np.angle(turn(self.gear.teeth * angle)) / self.gear.teeth

    def _on_flanks(self, points: Points) -> list[NDArray[np.intp]] | None:
        """Which of these close, counter-clockwise points are on each side; None where a side is missing."""
        radii = np.abs(points)
        climb = self.gear.sign * np.gradient(radii) / np.maximum(np.abs(np.gradient(points)), 1e-300)
        found = []
        for side in Side:
            low, high = self.radii(side, np.array([0.0, 1.0]))
            share = (radii - low) / (high - low)
            found.append(np.flatnonzero((share > 0) & (share < 1) & (side.sense * climb < -0.25)))
            if len(found[-1]) < 3 or np.ptp(share[found[-1]]) < _COVERED:
                return None
        return found

    def fit(self, points: Points, center: complex) -> FlankFit:
        """The rotation that leaves both flanks equally far from the design's."""
        sides, gear = self._on_flanks(points - center), self.gear
        if sides is None:
            return FlankFit(center)
        angles, errors = [], []
        for side in Side:
            phases = self.phases(side, points[sides[side]] - center)
            mean = np.angle(turn(gear.teeth * phases).sum()) / gear.teeth
            angles.append(mean + np.median(self._wrapped(phases - mean)))
            errors.append(np.abs(self.offsets(side, points[sides[side]] - center, angles[-1])))
        excess = float(self._wrapped(angles[0] - angles[1]))
        form = max(float(np.percentile(error, 90)) for error in errors)
        return FlankFit(center, angles[0] - excess / 2, excess * gear.pitch_radius / gear.module, form / gear.module)

    def centered(self, points: Points, start: FlankFit) -> FlankFit:
        """The fit about the centre that brings the points nearest to the flanks."""
        sides, module = self._on_flanks(points - start.center), self.gear.module
        if sides is None:
            return start

        def misses(move: Floats) -> Floats:
            moved = points - start.center - module * complex(move[0], move[1])
            rotation = start.rotation + move[2] * module / self.gear.pitch_radius
            return np.concatenate([self.offsets(side, moved[sides[side]], rotation) for side in Side]) / module

        move = least_squares(misses, np.zeros(3), loss="soft_l1", f_scale=1e-3, max_nfev=60).x
        return self.fit(points, start.center + module * complex(move[0], move[1]))
