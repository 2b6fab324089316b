"""Joining entities end to end, whatever their order and direction."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from asymgear.geometry.curves import Points, arc_lengths, as_xy, cross, dot
from asymgear.studies.outline_import.trace import Trace

_EXACT = 1e-4  # of the widest gap: ends this near are one point
_NEIGHBOURS = 5


def chain(strokes: Sequence[Points], gap: float) -> list[Trace]:
    """The lines that the strokes form, with gaps up to `gap` closed; the one that turns most comes first.

    Where three ends meet, the two longest and most winding lines are joined, which leaves out centre lines.
    """
    exact = _EXACT * gap
    lines = _distinct([_without_repeats(stroke, exact) for stroke in strokes], exact)
    for reach, at_forks in ((exact, False), (exact, True), (gap, True)):
        closed, lines = [line for line in lines if line[0] == line[-1]], [line for line in lines if line[0] != line[-1]]
        lines = closed + list(_joined(lines, _partners(lines, reach, at_forks), exact))
    return sorted((Trace(line) for line in lines if len(line) > 1), key=lambda trace: -_winding(trace.points))


def _without_repeats(points: Points, exact: float) -> Points:
    return points[np.append(True, np.abs(np.diff(points)) > exact / 10)]


def _distinct(strokes: list[Points], exact: float) -> list[Points]:
    """An entity that is drawn twice counts once."""
    strokes = [stroke for stroke in strokes if len(stroke) > 1]
    marks = np.array([(s[0] + s[-1], (s[(len(s) - 1) // 2] + s[len(s) // 2]), abs(s[0] - s[-1])) for s in strokes])
    return [strokes[k] for k in np.sort(np.unique(np.round(marks / exact), axis=0, return_index=True)[1])]


def _winding(points: Points) -> float:
    chords = np.diff(points)
    return float(np.abs(np.angle(chords[1:] * chords[:-1].conj())).sum()) if len(points) > 2 else 0.0


def _partners(lines: list[Points], reach: float, at_forks: bool) -> dict[int, int]:
    """Which end meets which; line k has the ends 2k and 2k + 1."""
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
        worth = np.repeat([min(_winding(line), 20.0) for line in lines], 2) + 3.0 * (
            crowd[np.arange(len(ends)) ^ 1] > 1
        )
        order = np.lexsort((-worth[first] - worth[second], np.round(distance / reach, 2)))
        first, second = first[order], second[order]
    partners: dict[int, int] = {}
    for one, other in zip(first.tolist(), second.tolist(), strict=True):
        stub = one // 2 == other // 2 and arc_lengths(lines[one // 2])[-1] < 4 * reach
        if one not in partners and other not in partners and not stub:
            partners[one], partners[other] = other, one
    return partners


def _joined(lines: list[Points], partners: dict[int, int], exact: float) -> Iterator[Points]:
    used: set[int] = set()
    free = [end for end in range(2 * len(lines)) if end not in partners]
    for start in [*free, *range(0, 2 * len(lines), 2)]:
        run, end = [], start
        while end >= 0 and end // 2 not in used:
            used.add(end // 2)
            run.append(lines[end // 2][:: -1 if end % 2 else 1])
            end = partners.get(end ^ 1, -1)
        if run:
            yield _welded(run, end == start, exact)


def _welded(run: list[Points], closed: bool, exact: float) -> Points:
    """One line. Where two ends lie side by side, both parts lean over to meet, since a step would be a notch."""
    if len(run) == 1 and not closed:
        return run[0]
    run = list(run)
    for index in range(0 if closed else 1, len(run)):
        before, after = run[index - 1], run[index]
        miss = after[0] - before[-1]
        if abs(miss) > exact and (heading := _heading(before[::-1], 4 * abs(miss)) - _heading(after, 4 * abs(miss))):
            heading /= -abs(heading)
            aside = 1j * heading * cross(heading, miss) / 2
            run[index - 1] = before + aside * _ramp(before)
            after = run[index] - aside * (1 - _ramp(run[index]))
            ahead = np.flatnonzero(dot(heading, after - run[index - 1][-1]) > abs(miss) / 2)
            run[index] = np.append(run[index - 1][-1], after[ahead[0] if len(ahead) else -1 :])
    points = np.concatenate([run[0][:1], *(part[1:] for part in run)])
    return np.append(points[:-1], points[0]) if closed else points


def _heading(points: Points, reach: float) -> complex:
    """The direction in which a line leaves its first point."""
    away = points[1:] - points[0]
    chord = complex(away[np.argmax(np.abs(away) > reach)])
    return chord / abs(chord) if chord else 0j


def _ramp(points: Points) -> np.ndarray:
    length = arc_lengths(points)
    return length / (length[-1] or 1.0)
