"""A pair at the limits of its tolerances: the gap under the mate's tip, and the outline of the thinnest tooth."""

import cmath
from dataclasses import dataclass, replace

import numpy as np
import shapely
from numpy.typing import ArrayLike

from asymgear.geometry.curves import Chain, Curve, Points, as_xy, polyline, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.interference import tip_overlap
from asymgear.geometry.manufacturing.choice import tolerances_of
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import PairSpec
from asymgear.geometry.tolerances import Deviations, Tolerances

_CHORD = 2e-6  # modules
_TOUCH = 4 * _CHORD  # modules: an overlap that the chords alone can give


def _at_usual_tolerances(pair: Pair, spec: PairSpec) -> tuple[Pair, Tolerances]:
    """An exact pair with the usual tolerances. Its teeth keep their thickness, since its outlines have that."""
    usual = tolerances_of(pair, spec)
    pinion, gear = (
        replace(own.centered(gear), thickness=gear.thickness) for own, gear in zip(usual.gears, pair.gears, strict=True)
    )
    return replace(pair, gears=(pinion, gear)), usual


def at_worst(pair: Pair, spec: PairSpec) -> Pair:
    """The pair whose tip paths are those of the worst tolerances, without the margin. Exact gears get the usual."""
    others = tuple((member, at_worst(other, spec)) for member, other in pair.other_meshes)
    pair, tolerances = (pair, pair.tolerances) if pair.tolerances else _at_usual_tolerances(pair, spec)
    return replace(pair, tolerances=replace(tolerances, tip_margin=Deviations(0.0, 0.0)), other_meshes=others)


def tip_gap(pair: Pair, member: Member, outline: Outline) -> float:
    """The least distance in mm from a fillet to the path of any mate's tip; where one cuts in, minus that depth."""
    overlap = tip_overlap(pair, member, outline)
    if overlap > _TOUCH * outline.module:
        return -overlap
    chord, origin = _CHORD * outline.module, pair.gears[member].flanks[Side.DRIVE].origin
    paths = [polyline(pair.tip_path(member).fillet, chord)]
    for other in pair.others(member):
        frame = origin - other.gears[Member.PINION].flanks[Side.DRIVE].origin
        paths.append(polyline(other.tip_path(Member.PINION).fillet, chord) * turn(frame))
    fillet = shapely.LineString(as_xy(polyline(outline.fillet, chord)))
    return min(float(fillet.distance(shapely.LineString(as_xy(path)))) for path in paths)


@dataclass(frozen=True)
class _Stretched(Curve):
    """A curve whose polar angles are multiplied by `factor` about the direction `fixed`, and then turned."""

    curve: Curve
    fixed: complex
    factor: float
    angle: float

    def _turning(self, points: Points) -> Points:
        return turn(self.angle + (self.factor - 1) * np.angle(points / self.fixed))

    def at(self, t: ArrayLike) -> Points:
        points = self.curve.at(t)
        return points * self._turning(points)

    def tangent(self, t: ArrayLike) -> Points:
        points = self.curve.at(t)
        polar = self.curve.tangent(t) / points
        direction = (polar.real + 1j * self.factor * polar.imag) * points * self._turning(points)
        return direction / np.abs(direction)


def _stretched(chain: Chain, first: float, last: float) -> Chain:
    """The chain with its start turned about the axis by `first`, its end by `last`, and all between in proportion."""
    span = cmath.phase(chain[-1].end / chain[0].start)
    return tuple(_Stretched(curve, chain[0].start, 1 + (last - first) / span, first) for curve in chain)


def with_flanks_of(outline: Outline, own: Gear, other: Gear) -> Outline:
    """An outline of `own`, with its flanks turned onto those of a gear with other teeth. The fillet moves with them."""
    drive, coast = (other.flanks[side].origin - own.flanks[side].origin for side in Side)
    return replace(
        outline, tooth=_stretched(outline.tooth, coast, drive), fillet=_stretched(outline.fillet, drive, coast)
    )
