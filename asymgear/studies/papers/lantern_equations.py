"""The equations of Alipiev, "Spur gear drives with asymmetric involute-lantern meshing", against a built outline.

The paper has no numeric example. Its equations are evaluated as printed and share no code with the outline, which
is measured as a polygon; they take only the lantern radii from it.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.optimize import brentq

from asymgear.geometry.curves import Floats, Points, as_xy, polyline, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.studies.lantern.geometry import LanternPair

RESOLUTION = 1e-7
"""The chord error of the polygon that is measured, in modules."""


@dataclass(frozen=True)
class EquationCheck:
    """Lengths are in modules."""

    quantity: str
    equation: str
    paper: float
    built: float


def equation_checks(pair: LanternPair) -> tuple[EquationCheck, ...]:
    teeth, angle, module = sum(pair.lanterns.teeth), pair.lanterns.angle, pair.involutes.module
    first, last = pair.involute_line() / module
    ratio = pair.involutes.contact_ratio(Side.DRIVE)
    return (
        EquationCheck("length of action", "14", teeth * math.sin(angle) / 2, float(abs(last - first))),
        EquationCheck("contact ratio", "20", teeth * math.tan(angle) / math.tau, ratio),
        *(check for member in Member for check in _gear_checks(pair, member)),
    )


def _gear_checks(pair: LanternPair, member: Member) -> list[EquationCheck]:
    teeth, lanterns, angle = pair.lanterns.teeth, pair.lanterns.radii, pair.lanterns.angle
    outline, mate = pair.outlines[member], member.mate
    length = sum(teeth) * math.sin(angle) / 2
    base = [count * math.cos(angle) / 2 for count in teeth]
    centers = [math.hypot(base[m], length - lanterns[m]) for m in Member]

    # The paper's frame has the foot of the involute on +Y, and is the mirror image of ours.
    foot = outline.fillet[0].start
    lantern, involute, concave = (
        1j * np.conj(polyline([curve], RESOLUTION * outline.module) * abs(foot) / foot) / outline.module
        for curve in outline.period
    )
    profile = np.linspace(0, math.atan(length / base[member]), 50)
    drawn = 1j * base[member] / np.cos(profile) * turn(np.tan(profile) - profile)
    shape = 2 * centers[mate] / teeth[mate]
    flank = _concave_flank((teeth[member], teeth[mate]), shape, lanterns[mate], (base[member], abs(concave[-1])))
    rows = [
        ("involute, distance from the outline", "7", 0.0, _distance(drawn, involute)),
        ("concave flank, distance from the outline", "9 to 12", 0.0, _distance(flank, concave)),
        ("radius of the involute's end", "16", math.hypot(base[member], length), abs(involute[0])),
        ("tip radius", "17, 18", centers[member] + lanterns[member], np.abs(lantern).max()),
        ("root radius", "19", sum(teeth) / 2 - centers[mate] - lanterns[mate], np.abs(concave).min()),
    ]
    return [
        EquationCheck(f"{member.label}'s {name}", number, paper, float(built)) for name, number, paper, built in rows
    ]


def _concave_flank(teeth: tuple[int, int], shape: float, lantern: float, radii: tuple[float, float]) -> Points:
    """The curve parallel to an extended epicycloid, from the base circle through the root to the second radius."""
    own, mate = teeth

    def point(phi: Floats | float) -> Points:
        carrier, arm = (1j * turn(-angle) for angle in (phi, own / mate * phi + phi))  # ξ + iη = sin + i cos
        reach = np.sqrt(1 - 2 * shape * np.cos(own / mate * phi) + shape**2)
        return ((own + mate) * carrier - shape * mate * arm - 2 * lantern * (shape * arm - carrier) / reach) / 2

    half_turn = math.pi * mate / own
    first, last = (brentq(lambda phi, r: abs(point(phi)) - r, 0.0, half_turn, (r,), xtol=1e-14) for r in radii)
    return point(np.linspace(first, -last, 50)) * 1j * abs(point(first)) / point(first)


def _distance(points: Points, line: Points) -> float:
    return float(shapely.distance(shapely.LineString(as_xy(line)), shapely.points(as_xy(points))).max())
