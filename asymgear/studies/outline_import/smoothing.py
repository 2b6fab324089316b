"""Smooth curves through drawn points: rounding is taken out, and corners, steps and notches are kept."""

import warnings
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline, make_splprep

from asymgear.errors import InputError
from asymgear.geometry.curves import Chain, Curve, Floats, Points, arc_lengths, as_xy, dot
from asymgear.studies.outline_import.contours import chord_error, distances, scatter, simplified_indices, turning_angles

LEAST_NOISE = 2e-5
"""No point is taken to be more exact than this, in modules."""
MOST_SCATTER = 1e-3
"""Roughness past this is shape, unless the file's rounding explains it; in modules."""
REACH = 5.0
"""No point lies more than this many standard deviations from the smooth curves."""
LEAST_CORNER = 0.1
"""A smaller turn is never a corner, in radians."""
_SHARP = np.pi / 4  # a turn between chords that is always a corner
_GROUP, _GROUP_TURN = 0.03, 0.05  # points within this length and turn are averaged
_LOOSE_CHORD, _LONG_CHORD = 0.002, 0.4  # modules: a chord's distance from its curve, and its length
_ALONG_STRAIGHT = np.array([0.02, 0.06, 0.15, 0.3, 0.5, 0.7, 0.85, 0.94, 0.98])
_MOST_FITS, _MOST_GROUPS = 60, 700


@dataclass(frozen=True, eq=False)
class Spline(Curve):
    """The cubic spline through close points."""

    nodes: Points

    @cached_property
    def _spline(self) -> CubicSpline:
        length = arc_lengths(self.nodes)
        return CubicSpline(length / length[-1], self.nodes)

    def at(self, t: ArrayLike) -> Points:
        return self._spline(t)

    def tangent(self, t: ArrayLike) -> Points:
        heading = self._spline(t, 1)
        return heading / np.abs(heading)


def noise_of(points: Points, rounding: float, module: float) -> float:
    """The standard deviation of drawn points: from the file's rounding, or from their scatter where that is more."""
    measured, looseness = scatter(points), chord_error(points)
    if measured < looseness:  # points so far apart that the curve's own shape passes for scatter
        measured = min(measured, looseness / 20)
    measured = min(measured, MOST_SCATTER * module)
    return max(rounding, measured if measured > 1.3 * rounding else 0.0, LEAST_NOISE * module)


def smooth(points: Points, noise: float, module: float) -> Chain:
    """One smooth curve from each corner to the next. Raises InputError where the points are too rough for that."""
    origin, noise = points[0], noise / module
    points = (points - origin) / module
    points = points[np.append(True, np.abs(np.diff(points)) > 1e-7)]
    slack = max(chord_error(points) / 2, noise)
    waiting, pieces = list(pairwise([0, *_corners(points, noise), len(points) - 1])), []
    for _ in range(_MOST_FITS):
        first, last = waiting.pop(0)
        piece = points[first : last + 1]
        nodes = _smoothing_spline(piece, noise, slack)
        misses = distances(piece, Spline(nodes).at(np.linspace(0, 1, 8 * len(nodes))))
        if len(piece) > 2 and misses.max() > REACH * noise:
            waiting[:0] = pairwise([first, first + 1 + int(misses[1:-1].argmax()), last])
        else:
            pieces.append(nodes)
        if not waiting:
            return tuple(Spline(origin + module * nodes) for nodes in _with_common_ends(pieces))
    raise _too_rough()


def _too_rough() -> InputError:
    return InputError("is too rough: a tooth space has dozens of corners. Check that the points are in order.")


def _corners(points: Points, noise: float) -> list[int]:
    """The indices of the points at which the line turns more than a smooth curve could.

    Chords of lengths a and b that stay within e of a smooth curve meet at no more than 4 e (1/a + 1/b). A corner
    turns by twice that, and by twice as much as a neighbour, which a coarsely drawn bend does not.
    """
    kept = simplified_indices(points, REACH * noise)
    angles, lengths = np.abs(turning_angles(points[kept])), np.abs(np.diff(points[kept]))
    of_curve = 4 * max(REACH * noise, chord_error(points)) * (1 / lengths[1:] + 1 / lengths[:-1])
    beside = np.pad(angles, 1)
    least = 2 * np.maximum(of_curve, np.minimum(beside[2:], beside[:-2]))
    return list(kept[1:-1][angles > np.clip(least, LEAST_CORNER, _SHARP)])


def _smoothing_spline(points: Points, noise: float, slack: float) -> Points:
    """Close points on the smoothest quintic spline that misses the given ones by their noise, in the mean square."""
    if len(points) == 2:
        return points
    means, deviations = _with_straights(*_grouped(points, noise), slack)
    length = arc_lengths(means)
    if len(means) > _MOST_GROUPS or not (np.diff(length) > 0).all():
        raise _too_rough()
    count = len(means)
    # A quintic would bend the ends of a straight line, and swing out between points that are far apart.
    straight = len(simplified_indices(points, REACH * noise)) == 2
    sparse = chord_error(points) > _LOOSE_CHORD and np.diff(length).max() > _LONG_CHORD
    degree = min(2 if straight else 3 if sparse else 5, count - 1)
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):  # the caller measures the misses
        spline, _ = make_splprep(as_xy(means).T, w=1 / deviations, u=length, k=degree, s=count)
    return spline(np.interp(np.linspace(0, count - 1, 6 * count), np.arange(count), length)).T @ [1, 1j]


def _grouped(points: Points, noise: float) -> tuple[Points, Floats]:
    """The means of runs of close points, and the standard deviation of each mean."""
    kept = simplified_indices(points, REACH * noise)
    frame, index = points[kept], np.arange(len(points))
    chord = np.minimum(np.searchsorted(kept, index, side="right") - 1, len(kept) - 2)
    along = np.diff(frame)[chord]
    place = arc_lengths(frame)[chord] + dot(along, points - frame[chord]) / np.maximum(np.abs(along), 1e-12)
    bends = np.pad(np.abs(turning_angles(frame)), 1)
    lengths = np.abs(np.diff(frame))
    need = np.minimum(lengths / _GROUP + (bends[1:] + bends[:-1]) / 2 / _GROUP_TURN, lengths / (8 * noise))
    count = np.interp(np.maximum.accumulate(place), arc_lengths(frame), np.append(0.0, np.cumsum(need)))
    starts = [0]
    for k in range(1, len(points) - 1):
        if count[k] - count[starts[-1]] >= (1.0 if len(starts) > 1 else 0.3) and count[-1] - count[k] > 0.3:
            starts.append(k)
    starts.append(len(points) - 1)
    sizes = np.diff([*starts, len(points)])
    sizes[0] = 1  # both ends stand alone
    means = np.array([points[start : start + size].mean() for start, size in zip(starts, sizes, strict=True)])
    return means, np.maximum(noise / np.sqrt(sizes), LEAST_NOISE)


def _with_straights(points: Points, noise: Floats, slack: float) -> tuple[Points, Floats]:
    """The points and deviations, with more points on each chord that is long enough to be a straight line."""
    lengths = np.abs(np.diff(points))
    beside = np.pad(lengths, 1, constant_values=np.inf)
    long = (lengths > 4 * np.minimum(beside[2:], beside[:-2])) & (lengths > 4 * _GROUP)
    added = (np.flatnonzero(long)[:, None] + _ALONG_STRAIGHT).ravel()
    places = np.union1d(np.arange(len(points)), added)
    nearest = np.round(places).astype(int)
    deviations = np.where(places == nearest, noise[nearest], slack)
    return np.interp(places, np.arange(len(points)), points), deviations


def _with_common_ends(pieces: list[Points]) -> list[Points]:
    """The pieces, each moved by a fraction of the noise so that it ends where the next begins."""
    joints = [pieces[0][0], *((one[-1] + other[0]) / 2 for one, other in pairwise(pieces)), pieces[-1][-1]]
    met = []
    for nodes, (start, end) in zip(pieces, pairwise(joints), strict=True):
        share = arc_lengths(nodes) / (arc_lengths(nodes)[-1] or 1.0)
        met.append(nodes + (start - nodes[0]) * (1 - share) + (end - nodes[-1]) * share)
    return [nodes for nodes in met if arc_lengths(nodes)[-1] > 1e-7]
