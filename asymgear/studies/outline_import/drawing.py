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
LARGEST_COORDINATE = 1e9

MILLIMETRES = {"mm": 1.0, "inches": 25.4, "cm": 10.0, "metres": 1000.0, "feet": 304.8, "microns": 0.001}
"""The length of each unit that a file can declare."""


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
    if len(values) < 8:
        return 0.0  # a few round numbers are dimensions
    for decimals in range(8):
        steps = values * 10.0**decimals
        if np.mean(np.abs(steps - np.round(steps)) < 1e-3) > 0.9:
            return 10.0**-decimals / math.sqrt(12)
    return 0.0
