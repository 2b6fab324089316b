"""The mesher's input and output: a region bounded by quadratic edges, and its six-node triangles."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Flag

import numpy as np
from numpy.typing import NDArray

from asymgear.geometry.curves import Points

Indices = NDArray[np.intp]


class Hold(Flag):
    """The directions in which a boundary cannot move."""

    FREE = 0
    X = 1
    Y = 2
    CLAMPED = 3


@dataclass(frozen=True, eq=False)
class Boundary:
    """A run of n quadratic edges as 2n + 1 points on the true curve: end, middle, end, middle, ..."""

    name: str
    points: Points
    hold: Hold = Hold.FREE


@dataclass(frozen=True, eq=False)
class Region:
    """A plane region: the outer loop, then the holes. In a loop each boundary starts where the one before ends."""

    loops: tuple[tuple[Boundary, ...], ...]


@dataclass(frozen=True, eq=False)
class Mesh:
    nodes: Points
    triangles: Indices
    """One row each: three corners counter-clockwise, then the middles of edges 01, 12 and 20."""
    boundaries: Mapping[str, Indices]
    """The nodes of each boundary, in the order of its points."""
    held: NDArray[np.bool_]
    """For each node, whether x and y are held."""
