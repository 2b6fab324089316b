"""Polylines: measuring them, and joining a drawing's entities end to end into contours."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from asymgear.geometry.curves import Floats, Points, arc_lengths, as_xy, cross, dot

_EXACT = 1e-4  # of the widest gap: ends this near are one point
_NEIGHBOURS = 5


@dataclass(frozen=True, eq=False)
class Contour:
    """A line of a drawing, as points in order."""

    points: Points
    """A closed line repeats its first point."""

    @property
    def closed(self) -> bool:
        return len(self.points) > 3 and bool(self.points[0] == self.points[-1])

    @property
    def length(self) -> float:
        return float(arc_lengths(self.points)[-1])


def resampled(points: Points, step: float, most: int) -> Points:
    """Evenly spaced points on the polyline: about `step` apart, and no more than `most`."""
    length = arc_lengths(points)
    count = most if length[-1] >= most * step else max(int(length[-1] / step), 8)
    return np.interp(np.linspace(0, length[-1], count), length, points)


def turning_angles(points: Points) -> Floats:
    """The angle between the chords at each inner point, positive to the left."""
    chords = np.diff(points)
    return np.angle(chords[1:] * chords[:-1].conj())


def simplified_indices(points: Points, tolerance: float) -> NDArray[np.intp]:
    """The indices of few points whose chords stay within `tolerance` of all (Douglas and Peucker)."""
    line = shapely.LineString(np.column_stack([as_xy(points), np.arange(len(points))]))
    kept = shapely.get_coordinates(shapely.simplify(line, tolerance, preserve_topology=False), include_z=True)
    return np.union1d(kept[:, 2].astype(np.intp), [0, len(points) - 1])


def distances(points: Points, line: Points) -> Floats:
    """The distance from each point to a polyline, measured to the chords at its nearest vertices."""
    nearest = KDTree(as_xy(line)).query(as_xy(points), min(4, len(line)))[1]
    chord = np.clip(np.hstack([nearest - 1, nearest]), 0, len(line) - 2)
    along, offset = np.diff(line)[chord], points[:, None] - line[chord]
    share = np.clip(dot(along, offset) / np.maximum(np.abs(along) ** 2, 1e-300), 0, 1)
    return np.abs(offset - share * along).min(axis=1)


def chord_error(points: Points) -> float:
    """The distance of the looser chords from their curve: a chord s between turns φ leaves it by s φ / 8."""
    if len(points) < 4:
        return 0.0
    bends = np.abs(turning_angles(points))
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


def join_contours(polylines: Sequence[Points], gap: float) -> list[Contour]:
    """The contours that the polylines form, with gaps up to `gap` closed; the one that turns most comes first.

    Where three ends meet, the two longest and most winding lines are joined, which leaves out centre lines.
    """
    exact = _EXACT * gap
    lines = _distinct([_without_repeats(line, exact) for line in polylines], exact)
    for reach, at_forks in ((exact, False), (exact, True), (gap, True)):
        closed, lines = [line for line in lines if line[0] == line[-1]], [line for line in lines if line[0] != line[-1]]
        lines = closed + list(_joined(lines, _partners(lines, reach, at_forks), exact))
    return sorted(
        (Contour(line) for line in lines if len(line) > 1), key=lambda contour: -_total_turning(contour.points)
    )


def _without_repeats(points: Points, exact: float) -> Points:
    return points[np.append(True, np.abs(np.diff(points)) > exact / 10)]


def _distinct(polylines: list[Points], exact: float) -> list[Points]:
    """The polylines without duplicates, since an entity may be drawn twice."""
    polylines = [line for line in polylines if len(line) > 1]
    marks = np.array([(s[0] + s[-1], (s[(len(s) - 1) // 2] + s[len(s) // 2]), abs(s[0] - s[-1])) for s in polylines])
    return [polylines[k] for k in np.sort(np.unique(np.round(marks / exact), axis=0, return_index=True)[1])]


def _total_turning(points: Points) -> float:
    chords = np.diff(points)
    return float(np.abs(np.angle(chords[1:] * chords[:-1].conj())).sum()) if len(points) > 2 else 0.0


def _partners(lines: list[Points], reach: float, at_forks: bool) -> dict[int, int]:
    """A map from each end to the end that it is joined to; line k has the ends 2k and 2k + 1."""
    if not lines:
        return {}
    ends = as_xy(np.array([(line[0], line[-1]) for line in lines]).ravel())
    places, inverse, counts = np.unique(ends, axis=0, return_inverse=True, return_counts=True)
    usable = np.flatnonzero(counts[inverse.ravel()] <= 4 * _NEIGHBOURS)  # not the hub of a fan of lines
    if len(places) < 2 or len(usable) < 2:
        return {}
    distances, found = KDTree(ends[usable]).query(ends[usable], _NEIGHBOURS, distance_upper_bound=reach)
    crowd = np.zeros(len(ends), dtype=int)
    crowd[usable] = np.isfinite(distances).sum(axis=1)
    rows, ranks = np.nonzero(np.isfinite(distances))
    first, second, distance = usable[rows], usable[found[rows, ranks]], distances[rows, ranks]
    wanted = (first < second) & (at_forks | (crowd[first] == 2))
    first, second, distance = first[wanted], second[wanted], distance[wanted]
    if at_forks:
        priority = np.repeat([min(_total_turning(line), 20.0) for line in lines], 2) + 3.0 * (
            crowd[np.arange(len(ends)) ^ 1] > 1
        )
        order = np.lexsort((-priority[first] - priority[second], np.round(distance / reach, 2)))
        first, second = first[order], second[order]
    partners: dict[int, int] = {}
    for one, other in zip(first.tolist(), second.tolist(), strict=True):
        stub = one // 2 == other // 2 and arc_lengths(lines[one // 2])[-1] < 4 * reach
        if one not in partners and other not in partners and not stub:
            partners[one], partners[other] = other, one
    return partners


def _joined(lines: list[Points], partners: dict[int, int], exact: float) -> Iterator[Points]:
    """The lines that result when every end is joined to its partner."""
    used: set[int] = set()
    free = [end for end in range(2 * len(lines)) if end not in partners]
    for start in [*free, *range(0, 2 * len(lines), 2)]:
        run, end = [], start
        while end >= 0 and end // 2 not in used:
            used.add(end // 2)
            run.append(lines[end // 2][:: -1 if end % 2 else 1])
            end = partners.get(end ^ 1, -1)
        if run:
            yield _concatenated(run, end == start, exact)


def _concatenated(run: list[Points], closed: bool, exact: float) -> Points:
    """The lines joined into one. A sideways gap is spread along both lines, since a step would be a notch."""
    if len(run) == 1 and not closed:
        return run[0]
    run = list(run)
    for index in range(0 if closed else 1, len(run)):
        before, after = run[index - 1], run[index]
        miss = after[0] - before[-1]
        if abs(miss) > exact and (heading := _heading(before[::-1], 4 * abs(miss)) - _heading(after, 4 * abs(miss))):
            heading /= -abs(heading)
            aside = 1j * heading * cross(heading, miss) / 2
            run[index - 1] = before + aside * _length_shares(before)
            after = run[index] - aside * (1 - _length_shares(run[index]))
            ahead = np.flatnonzero(dot(heading, after - run[index - 1][-1]) > abs(miss) / 2)
            run[index] = np.append(run[index - 1][-1], after[ahead[0] if len(ahead) else -1 :])
    points = np.concatenate([run[0][:1], *(part[1:] for part in run)])
    return np.append(points[:-1], points[0]) if closed else points


def _heading(points: Points, reach: float) -> complex:
    """The direction in which a line leaves its first point."""
    away = points[1:] - points[0]
    chord = complex(away[np.argmax(np.abs(away) > reach)])
    return chord / abs(chord) if chord else 0j


def _length_shares(points: Points) -> np.ndarray:
    """The distance along the line to each point, from 0 to 1."""
    length = arc_lengths(points)
    return length / (length[-1] or 1.0)
