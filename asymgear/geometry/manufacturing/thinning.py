"""Any outline as it comes out when its teeth are cut thinner."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from asymgear.geometry.curves import Chain, Curve, Points, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.outline import Outline


@dataclass(frozen=True)
class _Stretched(Curve):
    """A curve in polar coordinates, stretched along the radius and across it about a fixed point, and then turned."""

    curve: Curve
    fixed: complex
    along: float
    across: float
    angle: float

    def at(self, t: ArrayLike) -> Points:
        points = self.curve.at(t)
        radii = abs(self.fixed) + self.along * (np.abs(points) - abs(self.fixed))
        return radii * turn(cmath.phase(self.fixed) + self.angle + self.across * np.angle(points / self.fixed))


def thinned(outline: Outline, own: Gear, other: Gear) -> Outline:
    """An outline of `own`, with its form points moved onto the flanks of a thinner gear, and in that gear's frame.

    The space is also deeper by Δs / Σ tan α, as when a rack is fed in. Any other process leaves it shallower.
    For a thicker gear Δs is negative.
    """
    less = own.thickness - other.thickness_at(own.pitch_radius)
    along = 1 + less / sum(map(math.tan, own.pressure_angles)) / abs(own.tip_circle - outline.root_radius)

    def turning(side: Side) -> float:
        radius = outline.form_radius(side)
        deeper = own.tip_circle + along * (radius - own.tip_circle)
        return other.flanks[side].polar_angle(deeper) - own.flanks[side].polar_angle(radius)

    def stretched(chain: Chain, first: float, last: float) -> Chain:
        start = chain[0].start
        across = 1 + (last - first) / cmath.phase(chain[-1].end / start)
        return tuple(_Stretched(curve, own.tip_circle * start / abs(start), along, across, first) for curve in chain)

    drive, coast = map(turning, Side)
    return replace(
        outline, tooth=stretched(outline.tooth, coast, drive), fillet=stretched(outline.fillet, drive, coast)
    )
