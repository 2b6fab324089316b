"""The angle of a generating rack that gives the least root stress."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from asymgear.geometry.cutting.generating_rack import RackFamily, Racks, Undercut
from asymgear.geometry.cutting.tools import Rack
from asymgear.geometry.flank import Side
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member
from asymgear.solver.criteria import StressCriterion
from asymgear.solver.root_stress import Loading, RootStress, root_stress, solve_once

_SCANS = (math.radians(2.0), math.radians(0.25))  # the finer only where the coarser finds no rack
_STEEPEST = math.radians(70.0)
_SOLVED_ANGLES = 7
_ANGLE_TOLERANCE = math.radians(0.1)


@dataclass(frozen=True, eq=False)
class BestRack:
    family: RackFamily
    racks: Racks
    stresses: dict[Member, RootStress]
    tried: dict[float, dict[Member, float]]
    """The minimized stress at each drive angle that was tried, on one mesh."""

    def curve(self, member: Member) -> list[tuple[float, float]]:
        return sorted((angle, stresses[member]) for angle, stresses in self.tried.items())


def best_rack(family: RackFamily, loadings: Mapping[Member, Loading], minimized: StressCriterion) -> BestRack | None:
    """The rack of least stress among those that undercut least; None if all are pointed or undercut drive contact."""
    for allowed in (Undercut.NONE, Undercut.BELOW_CONTACT, Undercut.COAST_FLANK):
        if angles := _angles(family, allowed):
            break
    else:
        return None
    found: dict[float, Racks] = {}
    tried: dict[float, dict[Member, float]] = {}

    def worst(angle: float) -> float:
        return max(tried[angle].values())

    def stress(angle: float) -> float:
        racks = family.at(angle, allowed)
        if racks is None:
            return 2 * max(map(worst, tried))
        found[angle] = racks
        tried[angle] = {m: float(solve_once(_outline(r), loadings[m]).peaks[minimized]) for m, r in racks.items()}
        return worst(angle)

    best = int(np.argmin([stress(angle) for angle in angles]))
    bounds = angles[max(best - 1, 0)], angles[min(best + 1, len(angles) - 1)]
    if bounds[1] - bounds[0] > _ANGLE_TOLERANCE:
        options = {"xatol": _ANGLE_TOLERANCE, "maxiter": 6}
        minimize_scalar(lambda angle: stress(float(angle)), bounds=bounds, method="bounded", options=options)
    racks = found[min(tried, key=worst)]
    return BestRack(family, racks, {m: root_stress(_outline(rack), loadings[m]) for m, rack in racks.items()}, tried)


def _outline(rack: Rack) -> Outline:
    return rack.gear.outline(rack.cut().fillet)


def _angles(family: RackFamily, allowed: Undercut) -> list[float]:
    """A few drive angles over the range that has racks, with both of its ends."""
    operating = family.pair.pressure_angles[Side.DRIVE]
    for step in _SCANS:
        grid = np.arange(operating % step, _STEEPEST, step).tolist()
        grid = sorted({*grid, *family.baseline_angles()}) if step == _SCANS[-1] else grid
        first = next((angle for angle in grid if family.at(angle, allowed)), None)
        if first is not None:
            last = next(angle for angle in reversed(grid) if family.at(angle, allowed))
            ends = _edge(family, allowed, first, -step), _edge(family, allowed, last, step)
            return sorted(set(np.linspace(*ends, _SOLVED_ANGLES).tolist()))
    return []


def _edge(family: RackFamily, allowed: Undercut, inside: float, step: float) -> float:
    """The last angle that has a rack, by bisection from an angle that has one over one `step`."""
    while abs(step) > _ANGLE_TOLERANCE / 4:
        step /= 2
        inside += step if family.at(inside + step, allowed) else 0.0
    return inside
