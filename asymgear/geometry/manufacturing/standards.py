"""Tolerances by their standard names: ISO 286 for sizes, DIN 3967 for tooth thickness, ISO 1328-1 for runout.

The figures come from public transcriptions of the standards. The tables are in µm, and the results in mm.
"""

import math
import re
from bisect import bisect_left

from asymgear.geometry.tolerances import Deviations

LARGEST_FIT = 3150.0
"""The largest size that ISO 286 covers, in mm."""
_SIZES = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, LARGEST_FIT)
_GRADES = {
    5: (4, 5, 6, 8, 9, 11, 13, 15, 18, 20, 23, 25, 27, 32, 36, 40, 47, 55, 65, 78, 96),
    6: (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40, 44, 50, 56, 66, 78, 92, 110, 135),
    7: (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63, 70, 80, 90, 105, 125, 150, 175, 210),
    8: (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97, 110, 125, 140, 165, 195, 230, 280, 330),
    9: (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155, 175, 200, 230, 260, 310, 370, 440, 540),
    10: (40, 48, 58, 70, 84, 100, 120, 140, 160, 185, 210, 230, 250, 280, 320, 360, 420, 500, 600, 700, 860),
    11: (60, 75, 90, 110, 130, 160, 190, 220, 250, 290, 320, 360, 400, 440, 500, 560, 660, 780, 920, 1100, 1350),
}
_UPPER_SHARES = {"h": 0.0, "H": 1.0, "js": 0.5, "JS": 0.5}  # the upper deviation, as a share of the tolerance
FIT_NAMES = tuple(f"{letters}{grade}" for letters in _UPPER_SHARES for grade in _GRADES)

THICKNESS_DIAMETERS = (10.0, 50.0, 125.0, 280.0, 560.0)
"""The ends of the ranges of reference diameter for which DIN 3967 is tabulated here, in mm."""
_ALLOWANCES = {"c": (-65, -85, -115, -155), "cd": (-54, -70, -95, -130), "e": (-30, -40, -56, -75)}
_THICKNESS_TOLERANCES = {25: (30, 40, 50, 60), 26: (50, 60, 80, 100)}
THICKNESS_NAMES = tuple(f"{letters}{series}" for letters in _ALLOWANCES for series in _THICKNESS_TOLERANCES)


def _parts(name: str) -> tuple[str, int]:
    letters, number = re.findall(r"\D+|\d+", name)
    return letters, int(number)


def fit(name: str, size: float) -> Deviations:
    """The deviations of ISO 286 for one of `FIT_NAMES`. A size above `LARGEST_FIT` gets those of that size."""
    letters, grade = _parts(name)
    width = _GRADES[grade][bisect_left(_SIZES, min(round(size, 6), LARGEST_FIT))]
    upper = _UPPER_SHARES[letters] * width
    return Deviations(upper / 1000, (upper - width) / 1000, name)


def thickness_band(name: str, diameter: float) -> Deviations:
    """The allowances of DIN 3967 for one of `THICKNESS_NAMES`. Outside the table, those of its nearest range."""
    letters, series = _parts(name)
    column = bisect_left(THICKNESS_DIAMETERS[1:-1], round(diameter, 6))
    upper = _ALLOWANCES[letters][column]
    return Deviations(upper / 1000, (upper - _THICKNESS_TOLERANCES[series][column]) / 1000, name)


def class_tolerance(at_class_5: float, grade: int) -> float:
    """The tolerance in µm of a class of ISO 1328-1:2013, from its value in class 5.

    Each class is √2 times the one before. Rounded to 0.1 µm below 5, 0.5 µm up to 10, and 1 µm above.
    """
    value = at_class_5 * math.sqrt(2) ** (grade - 5)
    steps = 1 if value > 10 else 2 if value >= 5 else 10
    return math.floor(value * steps + 0.5 + 1e-9) / steps


def runout_tolerance(grade: int, diameter: float, module: float) -> float:
    """The runout of ISO 1328-1:2013 in mm. In class 5 it is F_rT = 0.9 (0.002 d + 0.55 √d + 0.7 m + 12) µm."""
    return class_tolerance(0.9 * (0.002 * diameter + 0.55 * math.sqrt(diameter) + 0.7 * module + 12), grade) / 1000
