"""What an outline file holds, in the file's own units, and how much it may hold."""

import math
from dataclasses import dataclass

import numpy as np

from asymgear.errors import InputError
from asymgear.geometry.curves import Floats, Points

MOST_BYTES = 40_000_000
MOST_POINTS = 1_000_000
"""After blocks are expanded and curves are sampled."""
MOST_ENTITIES = 200_000
LARGEST_COORDINATE = 1e12

_SURVEY_FOOT = 1200e3 / 3937
MILLIMETRES = {
    "inches": 25.4,
    "feet": 304.8,
    "miles": 1_609_344.0,
    "mm": 1.0,
    "cm": 10.0,
    "metres": 1e3,
    "km": 1e6,
    "microinches": 25.4e-6,
    "mils": 25.4e-3,
    "yards": 914.4,
    "ångströms": 1e-7,
    "nanometres": 1e-6,
    "microns": 1e-3,
    "decimetres": 1e2,
    "decametres": 1e4,
    "hectometres": 1e5,
    "gigametres": 1e12,
    "astronomical units": 1.495978707e14,
    "light years": 9.4607304725808e18,
    "parsecs": 3.0856775814914e19,
    "US survey feet": _SURVEY_FOOT,
    "US survey inches": _SURVEY_FOOT / 12,
    "US survey yards": _SURVEY_FOOT * 3,
    "US survey miles": _SURVEY_FOOT * 5280,
}
"""The length of each unit that a file can declare, in the order of DXF's $INSUNITS codes 1 to 24."""


@dataclass(frozen=True, eq=False)
class Drawing:
    polylines: tuple[Points, ...]
    """Points along each entity, in any order and direction."""
    unit: str | None
    """A key of MILLIMETRES; None where the file names no unit."""
    noise: float
    """The standard deviation that rounding has given the points."""
    centers: tuple[complex, ...] = ()
    """Of the largest arcs and circles: where the gear's axis may be."""


def check_count(count: float, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"has too many {things}; the limit is {limit:,}. Give one tooth space, or a coarser outline.")


def check_coordinates(values: Floats) -> None:
    if not (np.abs(values) <= LARGEST_COORDINATE).all():
        raise InputError(f"has a coordinate that is not a finite number below {LARGEST_COORDINATE:g}.")


def rounding_noise(values: Floats) -> float:
    """The standard deviation of rounding, q / √12, for the coarsest decimal step q that most values fit."""
    values = np.unique(np.abs(values))
    if len(values) < 8 or not 1e-30 < values[-1] < math.inf:
        return 0.0  # a few round numbers are dimensions
    first = max(math.ceil(-math.log10(values[-1])), 0)  # a coarser step would round every value to zero
    for decimals in range(first, first + 8):
        steps = values * 10.0**decimals
        if np.mean(np.abs(steps - np.round(steps)) < 1e-3) > 0.9:
            return 10.0**-decimals / math.sqrt(12)
    return 0.0
