"""Moving a contour into the gear's own frame, or saying why it is not that gear."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
import shapely

from asymgear.errors import InputError
from asymgear.geometry.curves import Points, as_xy, cross
from asymgear.geometry.gear import Gear
from asymgear.studies.outline_import.contours import Contour, resampled
from asymgear.studies.outline_import.flanks import DesignFlanks, FlankFit, match_flanks

_UNIT_RATIOS = {25.4: "inches and mm", 10.0: "cm and mm", 2.54: "inches and cm", 1000.0: "metres and mm"}
_STEP = 0.04  # modules between the points that are fitted
_MOST_POINTS, _MOST_MATCHED = 60_000, 900
_FINE_FORM = 3e-4  # modules: a fit this good cannot be told from a better one
_SURE_FORM = 0.01  # modules: a mistake is named only where undoing it leaves a fit this good
_MOST_TEETH = 10_000
_LONGEST_PART = 32.0  # modules: an open line of more than about four pitches is a broken gear


class Certainty(IntEnum):
    """How surely a mismatch is the true cause. Where every contour and unit fails, the surest is reported."""

    NO_GEAR = 0
    OTHER_SIZE = 1
    THIS_SIZE = 2


class Mismatch(InputError):
    """A contour is not the design's gear."""

    def __init__(self, message: str, certainty: Certainty = Certainty.THIS_SIZE) -> None:
        super().__init__(message)
        self.certainty = certainty


def mirrored() -> Mismatch:
    return Mismatch(
        "the outline is mirrored: its drive and coast flanks are exchanged. With a tooth on +Y the drive flank "
        "must face -X. Export it from the gear's other face, or mirror it."
    )


def wrong_scale(factor: float) -> Mismatch:
    mistakes = [units for ratio, units in _UNIT_RATIOS.items() if abs(max(factor, 1 / factor) / ratio - 1) < 0.05]
    mend = f"That is a mix-up of {mistakes[0]}: check the file's units." if mistakes else "Export it at a scale of 1:1."
    certainty = Certainty.THIS_SIZE if abs(factor - 1) < 0.3 else Certainty.OTHER_SIZE
    return Mismatch(f"the outline is wrongly scaled: it is {factor:.4g} times the design's size. {mend}", certainty)


def wrong_teeth(count: int, gear: Gear) -> Mismatch:
    return Mismatch(f"the outline is of a gear with {count} teeth, but the design's has {gear.teeth}.")


def wrong_flanks(form: float, thickness: float, gear: Gear) -> Mismatch:
    found = ""
    if form < 1:
        found = (
            f": their form is off by {form * gear.module:.3g} mm "
            f"and the teeth's thickness by {thickness * gear.module:+.3g} mm"
        )
    return Mismatch(f"the outline's flanks are not the design's{found}. Check the pressure angles and the thickness.")


def open_contour(start: complex, end: complex, certainty: Certainty = Certainty.THIS_SIZE) -> Mismatch:
    return Mismatch(
        f"the outline is open: it has loose ends {abs(end - start):.3g} mm apart, at ({start.real:.3f}, "
        f"{start.imag:.3f}) and ({end.real:.3f}, {end.imag:.3f}) mm. Give a closed gear, or one unbroken tooth space.",
        certainty,
    )


@dataclass(frozen=True, eq=False)
class PlacedContour:
    points: Points
    """Counter-clockwise about the origin, with the teeth where the design has them."""
    closed: bool
    whole: bool
    axis_known: bool = True
    """False where nothing but the flanks of one tooth or space tells where the axis is."""


def place(contour: Contour, design: DesignFlanks, centers: Iterable[complex]) -> PlacedContour:
    """The contour in the gear's frame. `centers` are likely places of the axis. Raises Mismatch."""
    if contour.closed and (center := _centroid(contour.points)) is not None:
        count = _count_teeth(contour.points - center)
        if count >= 5 or count == design.gear.teeth:
            return _place_gear(contour.points, center, count, design)
    if not contour.closed and _is_broken_gear(contour, design):
        raise open_contour(contour.points[0], contour.points[-1])
    return _place_part(contour, design, list(centers))


def _centroid(points: Points) -> complex | None:
    centroid = shapely.Polygon(as_xy(points - points[0])).centroid
    return None if centroid.is_empty else complex(points[0] + complex(centroid.x, centroid.y))


def _count_teeth(points: Points) -> int:
    """The number of swings of the radius; zero where the line does not ring the origin like a gear."""
    radii = np.abs(resampled(points, 0.0, _MOST_POINTS))
    low, high = np.percentile(radii, [3, 97])
    rounds = np.angle(points[1:] * points[:-1].conj()).sum() / (2 * np.pi)
    if low < 0.3 * high or high - low < 1e-3 * high or round(abs(rounds)) != 1:
        return 0
    share = (radii - low) / (high - low)
    levels = (share > 0.5)[np.abs(share - 0.5) > 0.15]
    count = int((levels != np.roll(levels, 1)).sum() // 2)
    return count if 0.5 < (high - low) * count / (high + low) < 6 else 0  # the teeth's height in modules


def _is_broken_gear(contour: Contour, design: DesignFlanks) -> bool:
    """Whether an open contour has many teeth along the design's pitch circle."""
    gear = design.gear
    if contour.length < _LONGEST_PART * gear.module:
        return False
    points = resampled(contour.points, _STEP * gear.module, _MOST_POINTS)
    points -= points.mean()
    x, y, _ = np.linalg.lstsq(np.column_stack([2 * as_xy(points), np.ones(len(points))]), np.abs(points) ** 2)[0]
    radii = np.abs(points - complex(x, y))
    return bool(abs(radii.mean() / gear.pitch_radius - 1) < 0.3 and 0.2 < radii.std() / gear.module < 1.5)


def _clearly_better(other: FlankFit, fit: FlankFit) -> bool:
    return other.good and (not fit.good or fit.form > 3 * (other.form + _FINE_FORM))


def _place_gear(points: Points, center: complex, count: int, design: DesignFlanks) -> PlacedContour:
    """Place a closed contour that has `count` teeth about `center`."""
    gear = design.gear
    if count != gear.teeth:
        raise wrong_teeth(count, gear)
    points = points[:: 1 if cross(points[:-1] - center, points[1:] - center).sum() > 0 else -1]
    close = resampled(points, _STEP * gear.module / 4, _MOST_POINTS) - center
    fit = design.fit(close, 0j)
    factor = gear.sign * np.percentile(gear.sign * np.abs(close), 99.8) / gear.tip_circle
    if fit.form > _FINE_FORM and abs(factor - 1) < 0.3:  # teeth that differ move the centroid
        fit = min(fit, design.centered(close, fit), key=lambda found: found.form)
    if _clearly_better(design.fit(close.conj()[::-1], 0j), fit):
        raise mirrored()
    if _clearly_better(design.fit(close / factor, 0j), fit) or abs(factor - 1) > 0.3:
        raise wrong_scale(factor)
    if not fit.good:
        raise wrong_flanks(fit.form, fit.thickness, gear)
    return PlacedContour(fit.placed(points - center), closed=True, whole=True)


def _best(fits: Iterable[tuple[FlankFit, int]]) -> tuple[FlankFit, int]:
    return min(fits, key=lambda found: (not found[0].good, found[0].form), default=(FlankFit(0j), 1))


def _fit_about(points: Points, design: DesignFlanks, centers: list[complex]) -> tuple[FlankFit, int]:
    """The best fit about given centres, and the direction, 1 or -1, in which the line then runs."""
    close = resampled(points, _STEP * design.gear.module, _MOST_POINTS // 4)
    best = FlankFit(0j), 1
    for center in centers:
        found = _best((design.fit(close[::way], center), way) for way in (1, -1))
        best = found if _clearly_better(found[0], best[0]) else best
    return best


def _fit_anywhere(points: Points, design: DesignFlanks) -> tuple[FlankFit, int]:
    """The best fit about any centre, and the direction, 1 or -1, in which the line then runs."""
    gear, length = design.gear, Contour(points).length
    if not 2 * gear.module < length < _LONGEST_PART * gear.module + 3 * gear.tip_circle:  # with lines to the axis
        return FlankFit(0j), 1
    close = resampled(points, _STEP * design.gear.module, _MOST_POINTS)
    few = resampled(points, _STEP * design.gear.module, _MOST_MATCHED)
    return _best(
        (design.centered(close[::way], design.fit(close[::way], center)), way)
        for way in (1, -1)
        for center, _ in match_flanks(design, few[::way])
    )


def _place_part(contour: Contour, design: DesignFlanks, centers: list[complex]) -> PlacedContour:
    """Place one tooth or space: about a given centre where it fits there, and else by its flanks."""
    points = contour.points
    known = _fit_about(points, design, centers)
    free = _fit_anywhere(points, design) if known[0].form > _FINE_FORM or not known[0].good else known
    axis_known = known[0].good and not _clearly_better(free[0], known[0])
    fit, way = known if axis_known else free
    if fit.form > _FINE_FORM or not axis_known:
        for other, mismatch in _mistakes_about(points, design, centers):
            # Freed of its axis, a space of nearly the right size fits nearly as well.
            exact = not axis_known and other.form < fit.form + _FINE_FORM / 3 and abs(other.thickness) < _SURE_FORM
            if other.form < _SURE_FORM and (exact or _clearly_better(other, fit)):
                raise mismatch
    if fit.form > 3 * _FINE_FORM or not fit.good:
        for other, mismatch in _mistakes_anywhere(points, design):
            if other.form < _SURE_FORM and _clearly_better(other, fit):
                raise mismatch
    if not fit.good or (not axis_known and fit.form > 2 * _SURE_FORM):
        raise Mismatch("the line has no flanks like the design's.", Certainty.NO_GEAR)
    return PlacedContour(fit.placed(points[::way]), contour.closed, whole=False, axis_known=axis_known)


def _mistakes_about(
    points: Points, design: DesignFlanks, centers: list[complex]
) -> Iterator[tuple[FlankFit, Mismatch]]:
    """Mistakes that may have been made about a given axis, each with the fit once it is undone."""
    gear = design.gear
    yield _fit_about(points.conj(), design, [center.conjugate() for center in centers])[0], mirrored()
    for center in centers:
        tip = gear.sign * np.max(gear.sign * np.abs(points - center))
        if tip <= 0:
            continue
        teeth = gear.teeth + 2 * (tip - gear.tip_circle) / gear.module
        counts = {math.floor(teeth), math.ceil(teeth)} - {gear.teeth} if 5 < teeth < _MOST_TEETH else set()
        mistakes = [(_fit_about(points - center, design.with_teeth(n), [0j])[0], wrong_teeth(n, gear)) for n in counts]
        factor = tip / gear.tip_circle
        mistakes.append((_fit_about((points - center) / factor, design, [0j])[0], wrong_scale(factor)))
        yield min(mistakes, key=lambda mistake: mistake[0].form + abs(mistake[0].thickness))


def _mistakes_anywhere(points: Points, design: DesignFlanks) -> Iterator[tuple[FlankFit, Mismatch]]:
    """A mirror image or another size, each with the fit about any centre once it is undone."""
    yield _fit_anywhere(points.conj(), design)[0], mirrored()
    few = resampled(points, 0.0, _MOST_MATCHED // 3)
    factors = [factor for way in (1, -1) for _, factor in match_flanks(design, few[::way], scaled=True)]
    fits = [(_fit_anywhere(points / factor, design)[0], factor) for factor in factors if abs(factor - 1) > 0.04]
    for fit, factor in sorted(fits, key=lambda found: found[0].form):
        yield fit, wrong_scale(factor)
