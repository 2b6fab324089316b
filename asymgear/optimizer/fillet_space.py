"""The beams, the starting shape and the limits of one gear's fillet."""

import math

import numpy as np

from asymgear.geometry.beams import Beams
from asymgear.geometry.clearance import swept_boundary
from asymgear.geometry.curves import Points, arc_lengths, cross, turn
from asymgear.geometry.cutting.tool_profile import Setup
from asymgear.geometry.flank import Side
from asymgear.geometry.generation import Rolling
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import LEAST_RIM, FilletLimits
from asymgear.optimizer.constraints import (
    Constraint,
    LeastRadius,
    ReachesCircle,
    blunt_corner,
    clear_of,
    concave,
    no_reentrant_corner,
    short_of_circle,
)
from asymgear.optimizer.generable import Generable
from asymgear.optimizer.problem import ShapeSpace

BEAMS = 19
_PATH_POINTS = 120
_PATH_GAP = 2e-4  # modules: covers the curve between the points of the path


def _beams(start: complex, bottom: complex, end: complex) -> Beams:
    """Beams through the centre of the circle that joins the form points by way of the bottom."""
    first, last = start - bottom, end - bottom
    center = bottom + 1j * (abs(last) ** 2 * first - abs(first) ** 2 * last) / (2 * cross(first, last))
    sense = math.copysign(1.0, cross(last, first))
    sweep = sense * (sense * np.angle((end - center) / (start - center)) % (2 * math.pi))
    return Beams(complex(center), float(np.angle(start - center)), float(sweep), BEAMS)


def _thinned(path: Points) -> Points:
    """Points of a dense path: close at its ends, where the fillet touches it, and where it bends."""
    length = arc_lengths(path)
    turning = np.abs(np.angle(np.diff(path)[1:] / np.diff(path)[:-1]))
    bend = np.concatenate([[0.0], np.cumsum(turning), [turning.sum()]])
    weight = np.arccos(1 - 2 * length / length[-1]) + bend
    return path[np.unique(np.searchsorted(weight, np.linspace(0, weight[-1], _PATH_POINTS)).clip(max=len(path) - 1))]


def fillet_space(pair: Pair, member: Member, limits: FilletLimits, tool: Rolling | None = None) -> ShapeSpace:
    """The fillets that end on the form circles and hold every limit. The start is the path of the mate's tip.

    With `tool`, only those that a tool of its kind can cut: a rack, or a shaper cutter with as many teeth.
    """
    gear, module = pair.gears[member], pair.module
    rolls = [pair.form_roll(member, side, limits.form_margin_factor * module) for side in Side]
    start, end = (gear.space_point(side, rolls[side]) for side in Side)
    path = swept_boundary(pair, member, 2e-7 * module)
    root = pair.reach(member) - gear.sign * limits.clearance_factor * module
    floor = gear.sign * min(gear.sign * root, *(gear.sign * abs(p) - 0.1 * module for p in (start, end)))
    beams = _beams(start, floor * turn(np.angle(start) + np.angle(end / start) / 2), end)

    t = beams.parameter(path)
    on_fan = np.flatnonzero((t > 0) & (t < 1))
    order = on_fan[np.argsort(t[on_fan])]
    inverse_radii = 1 / np.abs(np.concatenate([[start], path[order], [end]]) - beams.center)
    shape = np.interp(beams.nodes, np.concatenate([[0.0], t[order], [1.0]]), inverse_radii)

    flanks = np.array([1j * gear.outward_normal(side, rolls[side]) for side in Side]) * turn(
        gear.angular_pitch * np.arange(2)
    )
    constraints: list[Constraint] = [
        clear_of("path of the mate's tip", beams, _thinned(path), _PATH_GAP * module, module),
        concave(beams, module),
        no_reentrant_corner(beams, shape, flanks),
        blunt_corner(beams, shape, flanks, limits.max_relief_angle),
    ]
    if all(gear.sign * (abs(point) - root) > 0 for point in (start, end)):
        constraints.append(ReachesCircle("clearance", beams, root, module))
    if limits.min_radius_factor > 0:
        constraints.append(LeastRadius(beams, limits.min_radius_factor * module))
    if gear.body_radius is not None:
        rim = gear.body_radius + gear.sign * LEAST_RIM * module
        constraints.append(short_of_circle("rim", beams, rim, module))
    if tool is not None:
        halfway = (floor + (abs(start) + abs(end)) / 2) / 2
        constraints.append(Generable(beams, Setup(gear, tool), halfway))
    return ShapeSpace(beams, shape, tuple(constraints), module)
