"""The corners between a fillet and its flanks: their default limit, and widening it where no fillet fits."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator

import numpy as np

from asymgear.errors import Message, ShapeError
from asymgear.geometry.curves import Floats, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.outline import Outline
from asymgear.optimizer.problem import ShapeSpace

ReliefLimits = tuple[float, float]
"""The largest corners with the drive and the coast flank."""
FilletSpaces = Callable[[ReliefLimits], ShapeSpace]

_DEFAULT, _SHARP, _WIDEST, _STEP = 20, 45, 90, 5  # degrees
DEFAULT_RELIEF = math.radians(_DEFAULT)
"""The limit where none is given. More lets the search cut a hook or a pocket under the start of active profile."""


def relief_angles(outline: Outline) -> Floats:
    """The angles of the corners between the fillet and the (drive, coast) flanks."""
    flanks = [outline.tooth[-1].tangent(1.0), outline.tooth[0].tangent(0.0) * turn(outline.angular_pitch)]
    return np.abs(np.angle(np.array([outline.fillet[0].tangent(0.0), outline.fillet[-1].tangent(1.0)]) / flanks))


def least_relief(spaces: FilletSpaces) -> ReliefLimits | None:
    """The least limits, in whole degrees from the default up, within which a fillet fits; None where none does.

    Both are raised together, and then each is lowered again as far as the other lets it.
    """

    def fits(drive: int, coast: int) -> bool:
        try:
            spaces((math.radians(drive), math.radians(coast))).feasible_start()
        except ShapeError:
            return False
        return True

    def least(holds: Callable[[int], bool], most: int) -> int:
        return _DEFAULT + bisect_left(range(_DEFAULT, most), True, key=holds)

    if not fits(_WIDEST, _WIDEST):
        return None
    both = least(lambda angle: fits(angle, angle), _WIDEST)
    drive = least(lambda angle: fits(angle, both), both)
    coast = least(lambda angle: fits(drive, angle), both)
    return math.radians(drive), math.radians(coast)


def wider_relief(limits: ReliefLimits, outline: Outline) -> ReliefLimits | None:
    """The limits with each that the fillet touches one step wider; None where none can be."""
    touched = relief_angles(outline) > np.array(limits) - math.radians(0.5)
    drive, coast = np.minimum(limits + touched * math.radians(_STEP), math.radians(_WIDEST)).tolist()
    return (drive, coast) if (drive, coast) != limits else None


def relief_warnings(outline: Outline, name: str, limit_given: bool) -> Iterator[Message]:
    """Warn of each corner past the default limit; where the design gives its own limit, of each past 45°."""
    for side, angle in zip(Side, np.degrees(relief_angles(outline)), strict=True):
        corner = f"falls away behind the {side.label} flank in a corner of {angle:.0f}°"
        if not limit_given and angle > _DEFAULT + 0.01:
            yield Message(
                f"no fillet of the {name} meets all the constraints within the default of {_DEFAULT}°, so that was "
                f"widened: its fillet {corner}. Look at its shape; a number for this key is never widened.",
                "fillet.max_relief_angle",
                name,
            )
        elif angle > _SHARP + 0.5:
            yield Message(
                f"The {name}'s fillet {corner}, whose edge the mate's tip may load. fillet.max_relief_angle blunts "
                "it; fillet.form_margin_factor moves it away.",
                member=name,
            )
