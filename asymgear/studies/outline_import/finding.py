"""Finding the gear among the lines of a drawing, and the units that it is drawn in."""

from dataclasses import dataclass, replace

import numpy as np

from asymgear.geometry.curves import Points
from asymgear.studies.outline_import.chaining import chain
from asymgear.studies.outline_import.drawing import MILLIMETRES, Drawing
from asymgear.studies.outline_import.errors import Certainty, Misfit, left_open
from asymgear.studies.outline_import.placement import Placed, place
from asymgear.studies.outline_import.smoothing import noise_of
from asymgear.studies.outline_import.spaces import cut_spaces
from asymgear.studies.outline_import.template import Template
from asymgear.studies.outline_import.trace import Trace, turns

WIDEST_GAP = 0.02
"""Ends that are no farther apart are joined, in modules."""
_MOST_LINES = 6  # that are tried, those that wind most
_LEAST_WINDING = 1.0  # radians
_COARSEST_ROUNDING = 0.0035  # modules, as a standard deviation
_OTHER_UNITS = {None: ("mm", "inches"), "metres": ("metres", "mm", "inches"), "inches": ("inches", "mm")}
"""Programs declare metres or inches by default, whatever is drawn."""


@dataclass(frozen=True, eq=False)
class Found:
    spaces: list[Points]
    """In mm, each turned to where the design has its fillet."""
    noise: float
    axis_known: bool
    remarks: tuple[str, ...] = ()


def find_spaces(drawing: Drawing, template: Template) -> Found:
    """Raises InputError with the most certain of the causes."""
    units, misfits = _OTHER_UNITS.get(drawing.unit, (drawing.unit or "mm",)), []
    for unit in units:
        try:
            found = _in_unit(drawing, template, MILLIMETRES[unit])
        except Misfit as misfit:
            misfits.append(misfit)
            continue
        if unit == units[0]:
            return found
        declared = f"declares {drawing.unit}" if drawing.unit else "names no unit"
        return replace(found, remarks=(f"{declared}; it was read in {unit}, which fits the design.", *found.remarks))
    raise max(misfits, key=lambda misfit: misfit.certainty)


def _in_unit(drawing: Drawing, template: Template, unit: float) -> Found:
    module = template.gear.module
    traces = chain([stroke * unit for stroke in drawing.strokes], WIDEST_GAP * module)
    traces = [trace for trace in traces[:_MOST_LINES] if len(trace.points) > 5 and _is_shaped(trace)]
    centers = [0j, *(center * unit for center in drawing.centers if center)]
    fitting: list[tuple[Trace, Placed]] = []
    misfits = []
    for trace in traces:
        if fitting and trace.length < 0.3 * fitting[0][0].length and fitting[0][1].whole:
            continue
        try:
            fitting.append((trace, place(trace, template, centers)))
        except Misfit as misfit:
            misfits.append(misfit)
    certain = max(misfits, key=lambda misfit: misfit.certainty, default=None)
    if certain and certain.certainty and not fitting:
        raise certain
    if not fitting:
        raise _nothing_fits(traces, module)
    trace, placed = max(fitting, key=lambda found: found[1].whole)
    if not placed.whole and certain and certain.certainty is Certainty.THIS_SIZE:
        raise certain
    if not trace.closed and len(fitting) > 1:
        raise left_open(*_nearest_ends([found[0] for found in fitting if not found[0].closed]))
    found = _cut(trace, placed, template, drawing.noise * unit)
    others = (f"holds {len(fitting)} outlines that fit the design; only one was analysed.",)
    return replace(found, remarks=others) if len(fitting) > 1 else found


def _is_shaped(trace: Trace) -> bool:
    """False for straight lines, and for circles and single arcs."""
    bends = turns(trace.points)
    return bool(np.abs(bends).sum() > _LEAST_WINDING and np.ptp(bends) > 1e-4)


def _cut(trace: Trace, placed: Placed, template: Template, rounding: float) -> Found:
    module = template.gear.module
    if rounding > _COARSEST_ROUNDING * module:
        raise Misfit(
            f"its coordinates are rounded to about {rounding * 12**0.5:.2g} mm, which hides the fillet's shape; "
            f"the limit is {_COARSEST_ROUNDING * 12**0.5 * module:.2g} mm. Export it with more decimals."
        )
    noise = noise_of(placed.points[:20_000], rounding, module)
    try:
        return Found(cut_spaces(placed, template, noise), noise, placed.axis_known)
    except Misfit:
        if not trace.closed and trace.length > 12 * module:
            raise left_open(trace.points[0], trace.points[-1]) from None
        raise


def _nearest_ends(traces: list[Trace]) -> tuple[complex, complex]:
    ends = np.array([trace.points[end] for trace in traces for end in (0, -1)])
    apart = np.abs(ends - ends[:, None]) + np.diag(np.full(len(ends), np.inf))
    first, second = np.unravel_index(apart.argmin(), apart.shape)
    return ends[first], ends[second]


def _nothing_fits(traces: list[Trace], module: float) -> Misfit:
    loose = [trace for trace in traces if not trace.closed]
    if len(loose) > 1 or (loose and loose[0].length > 10 * abs(loose[0].points[0] - loose[0].points[-1])):
        return left_open(*_nearest_ends(loose), Certainty.NO_GEAR)
    return Misfit(
        f"shows no gear, tooth or tooth space with the design's flanks (module {module:.4g} mm). Check that it is "
        "the right gear, drawn up to its tips in the XY plane at a scale of 1:1, with its points in order, "
        f"and not left open by gaps over {WIDEST_GAP * module:.2g} mm.",
        Certainty.NO_GEAR,
    )
