"""Choosing the shaper cutter that cuts a ring's baseline fillet."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

from asymgear.errors import InputError
from asymgear.geometry.cutting.baseline import ANGLE_STEP, clearing, given_rack
from asymgear.geometry.cutting.tools import Rack, Shaper
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import LEAST_SHAPER_TEETH, RackSpec

_USUAL_MOST_TEETH = 100
_CANDIDATES = 24
_FAIR_TIP_RADIUS = 0.1  # modules: below this other numbers of teeth are tried
_LEAST_TIP_RADIUS = 0.03  # modules: below this steeper angles are tried

Maker = Callable[[int], Shaper | None]
"""The cutter with so many teeth; None where it would be pointed."""


def _candidates(pair: Pair) -> list[int]:
    """Numbers of teeth, nearest first to the usual: half the ring's or the pinion's if that is more, at most 100."""
    pinion, ring = (gear.teeth for gear in pair.gears)
    least = min(LEAST_SHAPER_TEETH, ring - 1)
    usual = max(min(max(pinion, ring // 2), _USUAL_MOST_TEETH), least)
    spread = np.geomspace(least, ring - 1, _CANDIDATES).round().astype(int).tolist()
    near = range(max(usual - 8, least), min(usual + 8, ring))
    return sorted({pinion, *near, *spread} - set(range(least)), key=lambda teeth: (abs(teeth - usual), -teeth))


def _chosen(shapers: Iterable[Shaper | None], fair_radius: float) -> Shaper | None:
    """The first cutter with a fair tip that spares the ring's tips, or else the best that exists."""
    found = []
    for shaper in filter(None, shapers):
        if not shaper.trims and shaper.tip_radius >= fair_radius:
            return shaper
        found.append(shaper)
    sparing = [shaper for shaper in found if not shaper.trims]
    return max(sparing, key=lambda shaper: shaper.tip_radius) if sparing else next(iter(found), None)


def _asked_for(pair: Pair, make: Maker, teeth: int) -> Shaper | None:
    """The designer's cutter. Raises InputError where it would trim the ring."""
    shaper = make(teeth)
    if shaper is None or not shaper.trims:
        return shaper
    cause = "has no involute where the ring's tips reach" if shaper.too_small else "shaves the ring's tips"
    tried = sorted(_candidates(pair), key=lambda other: abs(other - teeth))
    other = next((tool for tool in map(make, tried) if tool and not tool.trims), None)
    mend = f"One of {other.teeth} teeth works" if other else "No cutter was found that spares them; shorten the tips"
    raise InputError(f"pair.shaper_teeth: a cutter of {teeth} teeth {cause} (trimming). {mend}.")


def _shallowest(pair: Pair, teeth: int, angle: float, clearance: float, margin: float) -> Shaper | None:
    """The shallowest full-radius cutter that leaves the clearance and reaches both form points."""
    first = Shaper(pair.gears[Member.GEAR], teeth, angle, pair.reach(Member.GEAR) + clearance)
    if first.full_radius < 0:
        return None

    def deepened(extra: float) -> Shaper:
        shaper = replace(first, root_radius=first.root_radius + extra)
        return replace(shaper, tip_radius=max(shaper.full_radius, 0.0))

    def surplus(extra: float) -> float:
        shaper = deepened(extra)
        return min(shaper.form_roll(side) - pair.form_roll(Member.GEAR, side, margin) for side in Side)

    deepest = 3 * pair.module
    if surplus(deepest) < 0:
        return None
    shaper = deepened(0.0 if surplus(0.0) >= 0 else brentq(surplus, 0.0, deepest, xtol=1e-12 * pair.module))
    if shaper.full_radius >= 0 and not shaper.trims:
        shaper = clearing(pair, Member.GEAR, shaper)
    return shaper if shaper.full_radius >= 0 else None


def shaper_at(pair: Pair, teeth: int | None, angle: float, clearance: float, margin: float) -> Shaper | None:
    """The shallowest full-radius cutter of this angle whose fillet clears the pinion; None where all are pointed."""

    def make(count: int) -> Shaper | None:
        return _shallowest(pair, count, angle, clearance, margin)

    shaper = (
        _asked_for(pair, make, teeth)
        if teeth
        else _chosen(map(make, _candidates(pair)), _FAIR_TIP_RADIUS * pair.module)
    )
    shaper = shaper and clearing(pair, Member.GEAR, shaper)
    return shaper if shaper and shaper.tip_radius >= 0 else None


def _angles(pair: Pair, clearance: float) -> Iterator[float]:
    """From the operating angle up, until the cutter rolls on the root circle, where its tip is widest."""
    angle = pair.pressure_angles[Side.DRIVE]
    base, root = pair.gears[Member.GEAR].flanks[Side.DRIVE].base_radius, pair.reach(Member.GEAR) + clearance
    steepest = math.acos(min(base / root, 1.0))
    yield angle
    while (angle := angle + ANGLE_STEP) < steepest:
        yield angle


def baseline_shaper(pair: Pair, teeth: int | None, clearance: float, margin: float) -> Shaper:
    """The cutter of a directly designed ring: at the operating angles, or steeper where its tip is too narrow."""
    shapers = (shaper_at(pair, teeth, angle, clearance, margin) for angle in _angles(pair, clearance))
    if shaper := _chosen(shapers, _LEAST_TIP_RADIUS * pair.module):
        return shaper
    key, more = (
        ("pair.shaper_teeth", "Give the cutter more teeth, lower") if teeth else ("fillet.clearance_factor", "Lower")
    )
    raise InputError(
        f"{key}: the shaper cutter is pointed before it has cut the ring's flanks and a clearance of "
        f"{clearance / pair.module:.3g} modules. {more} the clearance or the form margin, or widen the space with a "
        "thinner ring tooth, smaller pressure angles or a smaller pair.tip_diameter on the pinion."
    )


def given_shaper(pair: Pair, teeth: int | None, angle: float, spec: RackSpec) -> Shaper:
    """The cutter with the rack's module, angles and depth. Its tip is narrower, so it may take a smaller radius."""
    ring, factor = pair.gears[Member.GEAR], spec.tip_radius_factor[Member.GEAR]
    rack: Rack = given_rack(ring, Member.GEAR, angle, spec)

    def make(count: int) -> Shaper | None:
        shaper = Shaper(ring, count, angle, rack.generating_radius + rack.depth)
        fits = shaper.full_radius
        return replace(shaper, tip_radius=fits if factor is None else min(rack.tip_radius, fits)) if fits >= 0 else None

    fair = min(_FAIR_TIP_RADIUS * pair.module, rack.tip_radius)
    shaper = _asked_for(pair, make, teeth) if teeth else _chosen(map(make, _candidates(pair)), fair)
    if shaper is None:
        raise InputError(
            f"rack.dedendum_factor: the ring's shaper cutter is pointed before it is "
            f"{spec.dedendum_factor[Member.GEAR]:g} modules deep. Cut less deep"
            + (", or raise pair.shaper_teeth." if teeth else ", or lower the ring's rack.shift.")
        )
    return shaper
