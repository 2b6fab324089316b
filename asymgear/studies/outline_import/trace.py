"""A drawn line: points in order, as they came from a file."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from asymgear.geometry.curves import Floats, Points, arc_lengths, as_xy, dot


@dataclass(frozen=True, eq=False)
class Trace:
    points: Points
    """A closed line repeats its first point."""

    @property
    def closed(self) -> bool:
        return len(self.points) > 3 and bool(self.points[0] == self.points[-1])

    @property
    def length(self) -> float:
        return float(arc_lengths(self.points)[-1])


def evenly(points: Points, step: float, most: int) -> Points:
    """Points on the chords, about `step` apart or as near as `most` of them can be."""
    length = arc_lengths(points)
    count = most if length[-1] >= most * step else max(int(length[-1] / step), 8)
    return np.interp(np.linspace(0, length[-1], count), length, points)


def turns(points: Points) -> Floats:
    """The angle between the chords at each inner point, positive to the left."""
    chords = np.diff(points)
    return np.angle(chords[1:] * chords[:-1].conj())


def skeleton(points: Points, tolerance: float) -> NDArray[np.intp]:
    """The indices of few points whose chords stay within `tolerance` of all (Douglas and Peucker)."""
    line = shapely.LineString(np.column_stack([as_xy(points), np.arange(len(points))]))
    kept = shapely.get_coordinates(shapely.simplify(line, tolerance, preserve_topology=False), include_z=True)
    return np.union1d(kept[:, 2].astype(np.intp), [0, len(points) - 1])


def distances(points: Points, line: Points) -> Floats:
    """From each point to a polyline, by way of the chords at its nearest vertices."""
    nearest = KDTree(as_xy(line)).query(as_xy(points), min(4, len(line)))[1]
    chord = np.clip(np.hstack([nearest - 1, nearest]), 0, len(line) - 2)
    along, offset = np.diff(line)[chord], points[:, None] - line[chord]
    share = np.clip(dot(along, offset) / np.maximum(np.abs(along) ** 2, 1e-300), 0, 1)
    return np.abs(offset - share * along).min(axis=1)


def chord_error(points: Points) -> float:
    """How far the looser chords lie from the curve they stand for: a chord s with turns φ leaves it by s φ / 8."""
    if len(points) < 4:
        return 0.0
    bends = np.abs(turns(points))
    return float(np.percentile(np.abs(np.diff(points))[1:-1] * np.minimum(bends[1:], bends[:-1]) / 8, 80))


def scatter(points: Points) -> float:
    """The standard deviation of the points about a smooth curve, from the median of fifth divided differences."""
    if len(points) < 24:
        return 0.0
    windows = np.lib.stride_tricks.sliding_window_view(points, 6)
    with np.errstate(all="ignore"):
        chords = windows[:, -1:] - windows[:, :1]
        local = (windows - windows[:, :1]) / chords
        weights = 1 / (local.real[:, :, None] - local.real[:, None, :] + np.eye(6)).prod(axis=2)
        noise = np.abs((weights * local.imag * np.abs(chords)).sum(axis=1)) / np.linalg.norm(weights, axis=1)
    noise = noise[np.isfinite(noise)]
    return float(np.median(noise) / 0.6745) if len(noise) else 0.0
