"""The area of existence of a family of pairs, and the search for one pair within it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize

from asymgear.errors import AsymgearError, InputError
from asymgear.geometry.curves import Floats
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Both
from asymgear.studies.area.family import AreaPoint, Border, Family

GRID = 161
"""Points along each axis."""
_INSIDE = 1e-8  # keeps P and Q inside their borders when they are rounded for a design file
_STEEPEST = math.radians(88)
_STEEPEST_SCANNED = math.radians(75)
_STEPS = 7500


@dataclass(frozen=True, eq=False)
class Existence:
    """The two corners of an area of existence, and a grid of pairs that covers it."""

    P: AreaPoint
    """Both tips reach the mate's base circle: the least pressure angle."""
    Q: AreaPoint
    """The largest pressure angle."""
    grid: AreaPoint
    """[gear's tip angle, pinion's tip angle], a little past the area on every side."""


def existence(family: Family) -> Existence:
    """Find the corners and the extent of a family's area of existence. Raises InputError where it is empty."""
    least = corner_p(family)
    most = _farthest(least, (1, 0, 0))
    ends = [_farthest(least, (0, sense, -sense)) for sense in (1, -1)]
    ends += [_farthest(most, direction) for direction in ((0, 1, 0), (0, 0, 1))]
    ends += [_farthest(ends[0], (0, 0, -1)), _farthest(ends[1], (0, -1, 0))]
    axes = []
    for angles in np.array([point.tip_angles for point in (least, most, *ends)]).T:
        margin = 0.06 * np.ptp(angles) + 1e-6
        axes.append(np.linspace(max(angles.min() - margin, family.least_angle), angles.max() + margin, GRID))
    return Existence(least, most, family.at(*np.meshgrid(*axes)))


def _meshing_residual(point: AreaPoint) -> float:
    """The residual of the meshing equation, which is zero where the teeth and the backlash fill the pitch."""
    return float(point.family.meshing_spread(point.tip_angles) - point.family.spread(point.drive_angle))


def corner_p(family: Family) -> AreaPoint:
    """Find P, the pair with the longest contact. Raises InputError where even that does not exist."""

    def point_at(angle: float) -> AreaPoint:
        """The pair whose tips reach the mate's base circle, given the smaller of its two pressure angles."""
        tips = [math.atan(sum(family.teeth) * math.tan(angle) / teeth - _INSIDE) for teeth in family.teeth]
        drive, pinion, gear = np.arccos(np.cos([angle, *tips]) / max(family.asymmetry_factor, 1.0))
        return AreaPoint(family, drive, (pinion, gear))

    if _meshing_residual(point_at(1e-6)) >= 0:
        raise InputError("the two top lands leave no room for a tooth. Use smaller ones.", key="top_land_coefficient")
    corner = point_at(brentq(lambda angle: _meshing_residual(point_at(angle)), 1e-6, _STEEPEST, xtol=1e-14))
    if not corner.exists:
        side = min(Side, key=corner.contact_ratio)
        raise InputError(
            f"no pair of {family.teeth[0]} and {family.teeth[1]} teeth exists with this asymmetry and these top "
            f"lands: without interference the {side.label} contact ratio is {corner.contact_ratio(side):.3f}, and it "
            "must be at least 1. Use more teeth, an asymmetry factor nearer 1, or smaller top lands.",
            key="teeth",
        )
    return corner


def _farthest(start: AreaPoint, direction: tuple[int, int, int]) -> AreaPoint:
    """The pair that lies farthest along a direction in (pressure angle, pinion's tip angle, gear's tip angle)."""
    family, weights = start.family, -np.array(direction, dtype=float)

    def point_at(angles: Floats) -> AreaPoint:
        return AreaPoint(family, angles[0], (angles[1], angles[2]))

    found = minimize(
        lambda angles: weights @ angles,
        [start.drive_angle, *start.tip_angles],
        jac=lambda _: weights,
        method="SLSQP",
        bounds=[(family.least_angle + 1e-9, _STEEPEST)] * 3,
        constraints=[
            {"type": "eq", "fun": lambda angles: sum(family.teeth) * _meshing_residual(point_at(angles))},
            {"type": "ineq", "fun": lambda angles: np.array([*point_at(angles).margins.values()]) - _INSIDE},
        ],
        options={"ftol": 1e-11, "maxiter": 300},
    )
    farthest = family.at(*found.x[1:])
    if not min(farthest.margins.values()) > -1e-6:
        raise AsymgearError(f"The border of the area of existence was not found ({found.message}).")
    return farthest


def from_tip_angles(family: Family, tip_angles: Both) -> AreaPoint:
    """The pair with these drive tip angles, in radians. Raises InputError where it does not exist."""
    corner_p(family)
    point = family.at(*tip_angles)
    if not point.exists:
        pinion, gear = map(math.degrees, tip_angles)
        raise InputError(
            f"{pinion:g} and {gear:g} degrees are outside the area of existence: {_cause(point)}. "
            "`asymgear area` draws it.",
            key="tip_angles",
        )
    return point


def from_pressure_angle(family: Family, drive_angle: float, thickness_ratio: float) -> AreaPoint:
    """The pair with this drive angle, in radians, and thickness ratio. Raises InputError where it does not exist."""
    corner_p(family)
    point = family.with_angle(drive_angle, thickness_ratio)
    if not point.exists:
        existing = np.degrees(_existing_points(family, thickness_ratio).drive_angle)
        raise InputError(
            f"at {math.degrees(drive_angle):g} degrees {_cause(point)}. "
            f"With a thickness ratio of {thickness_ratio:.4g} the angles {_range_text(existing, 2)} degrees work.",
            key="drive_angle",
        )
    return point


def from_contact_ratio(family: Family, contact_ratio: float, thickness_ratio: float) -> AreaPoint:
    """The pair with this drive contact ratio and thickness ratio. Raises InputError where none exists."""
    corner_p(family)

    def excess(angle: Floats | float) -> Floats:
        return family.with_angle(angle, thickness_ratio).contact_ratio(Side.DRIVE) - contact_ratio

    angles = _scanned_angles(family)
    excesses = excess(angles)
    for index in np.flatnonzero(excesses[:-1] * excesses[1:] <= 0)[::-1]:
        point = family.with_angle(brentq(excess, *angles[index : index + 2], xtol=1e-14), thickness_ratio)
        if point.exists:
            return point
    existing = _existing_points(family, thickness_ratio).contact_ratio(Side.DRIVE)
    raise InputError(
        f"{contact_ratio:g} is outside the area of existence. "
        f"With a thickness ratio of {thickness_ratio:.4g} the contact ratios {_range_text(existing, 3)} work.",
        key="contact_ratio",
    )


def _scanned_angles(family: Family) -> Floats:
    return np.linspace(family.least_angle, max(_STEEPEST_SCANNED, family.least_angle), _STEPS)[1:]


def _existing_points(family: Family, thickness_ratio: float) -> AreaPoint:
    """The pairs with this thickness ratio that exist. Raises InputError where there are none."""
    angles = _scanned_angles(family)
    exists = family.with_angle(angles, thickness_ratio).exists
    if not exists.any():
        corner = corner_p(family)
        pinion, gear = (corner.thickness(member) for member in Member)
        advice = f"Try {pinion / gear:.3g}, that of the point P" if min(pinion, gear) > 0 else "Try one nearer to 1"
        raise InputError(
            f"no pair in the area of existence has {thickness_ratio:.4g}. {advice}.", key="thickness_ratio"
        )
    return family.with_angle(angles[exists], thickness_ratio)


def _range_text(values: Floats, decimals: int) -> str:
    """The range of the values as text, rounded inward."""
    scale = 10**decimals
    least, most = math.ceil(values.min() * scale) / scale, math.floor(values.max() * scale) / scale
    return f"from {least:.{decimals}f} to {most:.{decimals}f}"


def _cause(point: AreaPoint) -> str:
    margins = point.margins
    if np.isnan(list(margins.values())).any():
        return "there is no such tooth, or its pitch circle lies inside a base circle"
    causes = {
        Border.DRIVE_CONTACT: f"the drive contact ratio is {point.contact_ratio(Side.DRIVE):.3f}, below 1",
        Border.COAST_CONTACT: f"the coast contact ratio is {point.contact_ratio(Side.COAST):.3f}, below 1",
        Border.PINION_INTERFERENCE: "the gear's tip undercuts the pinion (interference)",
        Border.GEAR_INTERFERENCE: "the pinion's tip undercuts the gear (interference)",
    }
    return " and ".join(causes[border] for border in Border if margins[border] < 0)
