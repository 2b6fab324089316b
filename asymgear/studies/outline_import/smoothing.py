"""Smooth curves through drawn points: rounding is taken out, and corners, steps and notches are kept."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from asymgear.errors import InputError
from asymgear.geometry.curves import Chain, Curve, Floats, Points, arc_lengths, cross, dot
from asymgear.studies.outline_import.fairing import fair
from asymgear.studies.outline_import.trace import chord_error, distances, scatter, skeleton, turns

LEAST_NOISE = 2e-5
"""No point is taken to be more exact than this, in modules."""
MOST_SCATTER = 1e-3
"""Roughness past this is shape, unless the file's rounding explains it; in modules."""
REACH = 5.0
"""No point lies more than this many standard deviations from the smooth curves."""
_SHARP = np.pi / 4  # a turn between chords that is always a corner
_GROUP, _GROUP_TURN = 0.03, 0.05  # points within this length and turn are averaged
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
    """One curve from each corner to the next. Raises InputError where the points are too rough for that."""
    origin, noise = points[0], noise / module
    points = (points - origin) / module
    points = points[np.append(True, np.abs(np.diff(points)) > 1e-7)]
    slack = max(2 * chord_error(points), noise)
    kept = skeleton(points, REACH * noise)
    sharp = kept[1:-1][np.abs(turns(points[kept])) > _SHARP]
    waiting, pieces = list(pairwise([0, *sharp, len(points) - 1])), []
    for _ in range(_MOST_FITS):
        first, last = waiting.pop(0)
        nodes, corner = _piece(points[first : last + 1], noise, slack)
        if corner:
            waiting[:0] = pairwise([first, first + corner, last])
        else:
            pieces.append(nodes)
        if not waiting:
            return tuple(Spline(origin + module * nodes) for nodes in _met(pieces))
    raise _too_rough()


def _too_rough() -> InputError:
    return InputError("is too rough: a tooth space has dozens of corners. Check that the points are in order.")


def _piece(points: Points, noise: float, slack: float) -> tuple[Points, int | None]:
    """The nodes of one smooth curve, and the point at which it must be split, if there is one."""
    if len(points) == 2:
        return points, None
    means, deviations, origins = _with_straights(*_grouped(points, noise), slack)
    if len(means) > _MOST_GROUPS:
        raise _too_rough()
    nodes = points[[0, -1]]
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        faired = fair(means, deviations) if len(means) > 2 else None
        if faired and len(faired.corners):
            return nodes, _apex(points, origins[faired.corners[0] - 1], origins[faired.corners[0] + 1])
        if faired and (np.abs(np.diff(faired.nodes)) > 1e-10).all():
            nodes = faired.nodes
    if nodes[0] == nodes[-1]:
        return nodes, len(points) // 2
    misses = distances(points, Spline(nodes).at(np.linspace(0, 1, 8 * len(nodes))))
    return nodes, 1 + int(misses[1:-1].argmax()) if misses.max() > REACH * noise else None


def _apex(points: Points, first: int, last: int) -> int:
    """The inner point between two that lies farthest from their chord."""
    heights = np.abs(cross(points[last] - points[first], points[first : last + 1] - points[first]))
    return int(np.clip(first + heights.argmax(), 1, len(points) - 2))


def _grouped(points: Points, noise: float) -> tuple[Points, Floats, np.ndarray]:
    """The means of runs of close points, their standard deviations, and the index of each run's middle."""
    kept = skeleton(points, REACH * noise)
    frame, index = points[kept], np.arange(len(points))
    chord = np.minimum(np.searchsorted(kept, index, side="right") - 1, len(kept) - 2)
    along = np.diff(frame)[chord]
    place = arc_lengths(frame)[chord] + dot(along, points - frame[chord]) / np.maximum(np.abs(along), 1e-12)
    bends = np.pad(np.abs(turns(frame)), 1)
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
    return means, np.maximum(noise / np.sqrt(sizes), LEAST_NOISE), starts + sizes // 2


def _with_straights(
    points: Points, noise: Floats, origins: np.ndarray, slack: float
) -> tuple[Points, Floats, np.ndarray]:
    """A chord much longer than the next is a straight line, as nearly as the file's other chords are their curves."""
    lengths = np.abs(np.diff(points))
    beside = np.pad(lengths, 1, constant_values=np.inf)
    long = (lengths > 4 * np.minimum(beside[2:], beside[:-2])) & (lengths > 4 * _GROUP)
    added = (np.flatnonzero(long)[:, None] + np.array([0.1, 0.3, 0.5, 0.7, 0.9])).ravel()
    places = np.union1d(np.arange(len(points)), added)
    nearest = np.round(places).astype(int)
    deviations = np.where(places == nearest, noise[nearest], slack)
    return np.interp(places, np.arange(len(points)), points), deviations, origins[nearest]


def _met(pieces: list[Points]) -> list[Points]:
    """The pieces, each leaning by a fraction of the noise to meet the next."""
    joints = [pieces[0][0], *((one[-1] + other[0]) / 2 for one, other in pairwise(pieces)), pieces[-1][-1]]
    met = []
    for nodes, (start, end) in zip(pieces, pairwise(joints), strict=True):
        share = arc_lengths(nodes) / (arc_lengths(nodes)[-1] or 1.0)
        met.append(nodes + (start - nodes[0]) * (1 - share) + (end - nodes[-1]) * share)
    return [nodes for nodes in met if arc_lengths(nodes)[-1] > 1e-7]
