"""The tip gap of a gear whose rack or hob is withdrawn until the teeth are at their thickest.

The smaller the tool's pressure angle, the further it must go, and the more it changes the fillet.
"""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from asymgear.geometry.curves import Curve, Points, turn
from asymgear.geometry.cutting.tool_profile import MachineSetup
from asymgear.geometry.cutting.tools import Rack
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.manufacturing.tip_gap import tip_gap
from asymgear.geometry.pair import Member, Pair

_CORNER_REACH = 0.15  # of a fillet: the part at each end in which it may cross the flank
_ON_FLANK = 1e-8  # radians


def _feed(gear: Gear, thickest: Gear, radius: float) -> float:
    """How far a rack that rolls on this circle is withdrawn: Δs / Σ tan α."""
    taper = sum(flank.roll(radius) / flank.base_radius for flank in gear.flanks)
    return (thickest.thickness_at(radius) - gear.thickness_at(radius)) / taper


def rack_gap(pair: Pair, member: Member, rack: Rack) -> float:
    """The tip gap of a baseline's rack, at the worst tolerances."""
    thickest = pair.tightest.gears[member]
    root = rack.root_radius + _feed(rack.gear, thickest, rack.generating_radius)
    return tip_gap(pair.tightest, member, thickest.outline(replace(rack, gear=thickest, root_radius=root).cut().fillet))


@dataclass(frozen=True)
class _Recut(Curve):
    """What the hob of a curve cuts when it is withdrawn by `feed`, turned by `angle`."""

    setup: MachineSetup
    curve: Curve
    feed: float
    angle: float

    def _contact(self, t: ArrayLike) -> tuple[Points, Points]:
        point, normal = self.setup.tool_contact(self.curve.at(t), 1j * self.curve.tangent(t))
        return self.setup.rolling.conjugate(point + self.setup.origin + 1j * self.feed, normal)

    def at(self, t: ArrayLike) -> Points:
        return self._contact(t)[0] * turn(self.setup.frame + self.angle)

    def tangent(self, t: ArrayLike) -> Points:
        return -1j * self._contact(t)[1] * turn(self.setup.frame + self.angle)


def _flank_crossing(gear: Gear, side: Side, fillet: Curve) -> float:
    """The parameter at which a fillet that begins in front of a flank falls behind it; its end where it does not."""

    def in_front(t: float) -> float:
        point = complex(fillet.at(t))
        return side.sense * cmath.phase(point / gear.space_point(side, gear.flanks[side].roll(abs(point)))) - _ON_FLANK

    steps = (side + side.sense * np.linspace(0, _CORNER_REACH, 31)).tolist()
    behind = next((index for index, t in enumerate(steps) if in_front(t) < 0), 0)
    return float(brentq(in_front, steps[behind - 1], steps[behind])) if behind else steps[0]


def hob_gap(pair: Pair, member: Member, setup: MachineSetup, fillet: Curve) -> float:
    """The tip gap of the hob that is made for an optimized fillet, at the worst tolerances."""
    gear, thickest, radius = setup.gear, pair.tightest.gears[member], setup.rolling.radius
    feed = _feed(gear, thickest, radius)
    drive = gear.flanks[Side.DRIVE].origin + feed * math.tan(setup.angles[Side.DRIVE]) / radius
    recut = _Recut(setup, fillet, feed, thickest.flanks[Side.DRIVE].origin - drive)
    trimmed = recut.between(*(_flank_crossing(thickest, side, recut) for side in Side))
    return tip_gap(pair.tightest, member, thickest.outline((trimmed,)))
