"""Bringing a drawn line into the gear's own frame, or telling why it is not that gear."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from asymgear.geometry.curves import Points, as_xy, cross
from asymgear.studies.outline_import import errors
from asymgear.studies.outline_import.errors import Certainty, Misfit
from asymgear.studies.outline_import.matching import matches
from asymgear.studies.outline_import.template import FlankFit, Template
from asymgear.studies.outline_import.trace import Trace, evenly

_STEP = 0.04  # modules between the points that are fitted
_MOST_POINTS, _MOST_MATCHED = 60_000, 900
_FINE_FORM = 3e-4  # modules: a fit this good cannot be told from a better one
_SURE_FORM = 0.01  # modules: a slip is named only where undoing it leaves a fit this good
_MOST_TEETH = 10_000
_LONGEST_PART = 32.0  # modules: an open line of more than about four pitches is a broken gear


@dataclass(frozen=True, eq=False)
class Placed:
    points: Points
    """Counter-clockwise about the origin, with the teeth where the design has them."""
    closed: bool
    whole: bool
    axis_known: bool = True
    """False where nothing but the flanks of one tooth or space tells where the axis is."""


def place(trace: Trace, template: Template, centers: Iterable[complex]) -> Placed:
    """`centers` are likely places of the axis. Raises Misfit."""
    if trace.closed and (center := _centroid(trace.points)) is not None:
        count = _count_teeth(trace.points - center)
        if count >= 5 or count == template.gear.teeth:
            return _whole(trace.points, center, count, template)
    if not trace.closed and _is_broken_gear(trace, template):
        raise errors.left_open(trace.points[0], trace.points[-1])
    return _part(trace, template, list(centers))


def _centroid(points: Points) -> complex | None:
    centroid = shapely.Polygon(as_xy(points - points[0])).centroid
    return None if centroid.is_empty else complex(points[0] + complex(centroid.x, centroid.y))


def _count_teeth(points: Points) -> int:
    """How often the radius swings from low to high; zero where the line does not ring the origin like a gear."""
    radii = np.abs(evenly(points, 0.0, _MOST_POINTS))
    low, high = np.percentile(radii, [3, 97])
    rounds = np.angle(points[1:] * points[:-1].conj()).sum() / (2 * np.pi)
    if low < 0.3 * high or high - low < 1e-3 * high or round(abs(rounds)) != 1:
        return 0
    share = (radii - low) / (high - low)
    levels = (share > 0.5)[np.abs(share - 0.5) > 0.15]
    count = int((levels != np.roll(levels, 1)).sum() // 2)
    return count if 0.5 < (high - low) * count / (high + low) < 6 else 0  # the teeth's height in modules


def _is_broken_gear(trace: Trace, template: Template) -> bool:
    """True for many teeth along the design's pitch circle."""
    gear = template.gear
    if trace.length < _LONGEST_PART * gear.module:
        return False
    points = evenly(trace.points, _STEP * gear.module, _MOST_POINTS)
    points -= points.mean()
    x, y, _ = np.linalg.lstsq(np.column_stack([2 * as_xy(points), np.ones(len(points))]), np.abs(points) ** 2)[0]
    radii = np.abs(points - complex(x, y))
    return bool(abs(radii.mean() / gear.pitch_radius - 1) < 0.3 and 0.2 < radii.std() / gear.module < 1.5)


def _clearly_better(other: FlankFit, fit: FlankFit) -> bool:
    return other.good and (not fit.good or fit.form > 3 * (other.form + _FINE_FORM))


def _whole(points: Points, center: complex, count: int, template: Template) -> Placed:
    gear = template.gear
    if count != gear.teeth:
        raise errors.wrong_teeth(count, gear)
    points = points[:: 1 if cross(points[:-1] - center, points[1:] - center).sum() > 0 else -1]
    close = evenly(points, _STEP * gear.module / 4, _MOST_POINTS) - center
    fit = template.fit(close, 0j)
    factor = gear.sign * np.percentile(gear.sign * np.abs(close), 99.8) / gear.tip_circle
    if fit.form > _FINE_FORM and abs(factor - 1) < 0.3:  # teeth that differ move the centroid
        fit = min(fit, template.centered(close, fit), key=lambda found: found.form)
    if _clearly_better(template.fit(close.conj()[::-1], 0j), fit):
        raise errors.mirrored()
    if _clearly_better(template.fit(close / factor, 0j), fit) or abs(factor - 1) > 0.3:
        raise errors.wrong_scale(factor)
    if not fit.good:
        raise errors.wrong_flanks(fit.form, fit.thickness, gear)
    return Placed(fit.placed(points - center), closed=True, whole=True)


def _best(fits: Iterable[tuple[FlankFit, int]]) -> tuple[FlankFit, int]:
    return min(fits, key=lambda found: (not found[0].good, found[0].form), default=(FlankFit(0j), 1))


def _about(points: Points, template: Template, centers: list[complex]) -> tuple[FlankFit, int]:
    """The best fit about given centres, and the direction, 1 or -1, in which the line then runs."""
    close = evenly(points, _STEP * template.gear.module, _MOST_POINTS // 4)
    best = FlankFit(0j), 1
    for center in centers:
        found = _best((template.fit(close[::way], center), way) for way in (1, -1))
        best = found if _clearly_better(found[0], best[0]) else best
    return best


def _anywhere(points: Points, template: Template) -> tuple[FlankFit, int]:
    gear, length = template.gear, Trace(points).length
    if not 2 * gear.module < length < _LONGEST_PART * gear.module + 3 * gear.tip_circle:  # with lines to the axis
        return FlankFit(0j), 1
    close = evenly(points, _STEP * template.gear.module, _MOST_POINTS)
    few = evenly(points, _STEP * template.gear.module, _MOST_MATCHED)
    return _best(
        (template.centered(close[::way], template.fit(close[::way], center)), way)
        for way in (1, -1)
        for center, _ in matches(template, few[::way])
    )


def _part(trace: Trace, template: Template, centers: list[complex]) -> Placed:
    points = trace.points
    known = _about(points, template, centers)
    free = _anywhere(points, template) if known[0].form > _FINE_FORM or not known[0].good else known
    axis_known = known[0].good and not _clearly_better(free[0], known[0])
    fit, way = known if axis_known else free
    if fit.form > _FINE_FORM or not axis_known:
        for other, misfit in _slips_about(points, template, centers):
            # Freed of its axis, a space of nearly the right size fits nearly as well.
            exact = not axis_known and other.form < fit.form + _FINE_FORM / 3 and abs(other.thickness) < _SURE_FORM
            if other.form < _SURE_FORM and (exact or _clearly_better(other, fit)):
                raise misfit
    if fit.form > 3 * _FINE_FORM or not fit.good:
        for other, misfit in _slips_anywhere(points, template):
            if other.form < _SURE_FORM and _clearly_better(other, fit):
                raise misfit
    if not fit.good or (not axis_known and fit.form > 2 * _SURE_FORM):
        raise Misfit("the line has no flanks like the design's.", Certainty.NO_GEAR)
    return Placed(fit.placed(points[::way]), trace.closed, whole=False, axis_known=axis_known)


def _slips_about(points: Points, template: Template, centers: list[complex]) -> Iterator[tuple[FlankFit, Misfit]]:
    """Slips that may have been made about a given axis, each with the fit once it is undone."""
    gear = template.gear
    yield _about(points.conj(), template, [center.conjugate() for center in centers])[0], errors.mirrored()
    for center in centers:
        tip = gear.sign * np.max(gear.sign * np.abs(points - center))
        if tip <= 0:
            continue
        teeth = gear.teeth + 2 * (tip - gear.tip_circle) / gear.module
        counts = {math.floor(teeth), math.ceil(teeth)} - {gear.teeth} if 5 < teeth < _MOST_TEETH else set()
        slips = [
            (_about(points - center, template.with_teeth(n), [0j])[0], errors.wrong_teeth(n, gear)) for n in counts
        ]
        factor = tip / gear.tip_circle
        slips.append((_about((points - center) / factor, template, [0j])[0], errors.wrong_scale(factor)))
        yield min(slips, key=lambda slip: slip[0].form + abs(slip[0].thickness))


def _slips_anywhere(points: Points, template: Template) -> Iterator[tuple[FlankFit, Misfit]]:
    yield _anywhere(points.conj(), template)[0], errors.mirrored()
    few = evenly(points, 0.0, _MOST_MATCHED // 3)
    factors = [factor for way in (1, -1) for _, factor in matches(template, few[::way], scaled=True)]
    fits = [(_anywhere(points / factor, template)[0], factor) for factor in factors if abs(factor - 1) > 0.04]
    for fit, factor in sorted(fits, key=lambda found: found[0].form):
        yield fit, errors.wrong_scale(factor)
