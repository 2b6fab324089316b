"""Dividing the tooth thickness so that the optimized pinion and gear end with the same stress."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from asymgear.design.design import Design
from asymgear.design.settings import Method, SearchSettings
from asymgear.errors import InputError
from asymgear.geometry.building.pitch_geometry import direct_pitch_geometry
from asymgear.geometry.building.warnings import THIN_TOP_LAND
from asymgear.geometry.pair import Member
from asymgear.parallel.worker_process import heartbeat
from asymgear.pipeline.search import fillet_task
from asymgear.pipeline.train import GearModel, LoadedPair

BALANCED = 0.01
"""The most by which the two stresses of a balanced pair differ."""
_SOUGHT, _KEPT = 0.0025, 0.005  # the rest is left for the design's own search, which ends a little differently
_MOST_TRIALS = 8
_USUAL_SLOPE = -1.2  # of ln(σ₁ / σ₂) over the pinion's share
_LONGEST_STEP, _SHORTEST_STEP = 0.1, 2e-4
_SHARES = sorted((step / 50 for step in range(5, 46)), key=lambda share: abs(share - 0.5))


@dataclass(frozen=True, eq=False)
class Division:
    """One division, with both fillets optimized."""

    design: Design
    share: float
    """The pinion's part of the two thicknesses."""
    stresses: tuple[float, float]

    @property
    def excess(self) -> float:
        """ln(σ₁ / σ₂)."""
        return math.log(self.stresses[0] / self.stresses[1])


def balanced(design: Design) -> Design:
    """The design with the `tooth_thickness` that balances it. Without `balance`, the design itself.

    Where no division is found that does, it is the one tried whose higher stress is least, if that gains over 1 %.
    The trials use the gradient search, which owes nothing to a seed or a clock. Balancing the result changes nothing.
    """
    if not design.balance:
        return design

    total = round(sum(gear.thickness for gear in direct_pitch_geometry(design.pair)), 12)
    given = _model(design) if design.pair.tooth_thickness else None
    stated = _trial(given) if given else None
    if stated and abs(stated.excess) <= _KEPT:
        return design
    divisions = (_model(_divided(design, total, share)) for share in _SHARES)
    start = next(filter(None, divisions), None) or LoadedPair.of(design)
    least_land = min(THIN_TOP_LAND, _top_land(start))

    def sound(share: float) -> LoadedPair | None:
        model = _model(_divided(design, total, share)) if min(_SHARES) <= share <= max(_SHARES) else None
        return model if model and _top_land(model) >= least_land else None

    trials = [_trial(start)]
    while abs(trials[-1].excess) > _SOUGHT and len(trials) < _MOST_TRIALS and (model := _un_trial(trials, sound)):
        trials.append(_trial(model))
    return _outcome(trials, stated or trials[0]).design


def _divided(design: Design, total: float, share: float) -> Design:
    pinion = float(f"{share * total:.6g}")
    return design.with_values({"pair.tooth_thickness": [pinion, round(total - pinion, 12)]})


def _model(design: Design) -> LoadedPair | None:
    try:
        return LoadedPair.of(design)
    except InputError:
        return None


def _share(model: LoadedPair) -> float:
    pinion, gear = model.gearset.pair.gears
    return pinion.thickness / (pinion.thickness + gear.thickness)


def _top_land(model: LoadedPair) -> float:
    return min(gear.top_land / gear.module for gear in model.gearset.pair.gears)


def _trial(model: LoadedPair) -> Division:
    heartbeat()
    tasks = [fillet_task(GearModel(model, member), model.baseline(member), diagnose=False) for member in Member]
    tasks = [replace(task, search=SearchSettings(Method.GRADIENT)) for task in tasks]
    pinion, gear = (float(task.run().stress.peaks[task.minimized]) for task in tasks)
    return Division(model.design, _share(model), (pinion, gear))


def _best(trials: list[Division]) -> Division:
    return min(trials, key=lambda trial: abs(trial.excess))


def _outcome(trials: list[Division], unchanged: Division) -> Division:
    best = _best([unchanged, *trials])
    if abs(best.excess) <= math.log1p(BALANCED):
        return best
    lowest = min(trials, key=lambda trial: max(trial.stresses))
    return lowest if max(lowest.stresses) * (1 + BALANCED) < max(unchanged.stresses) else unchanged


def _next_share(trials: list[Division]) -> float:
    """By the secant through the best trial and its nearest neighbour, which is one beyond the balance if any is."""
    best, slope = _best(trials), _USUAL_SLOPE
    others = [trial for trial in trials if trial.excess * best.excess < 0] or [t for t in trials if t is not best]
    if others:
        other = min(others, key=lambda trial: abs(trial.share - best.share))
        slope = (other.excess - best.excess) / (other.share - best.share) or slope
    return best.share + max(-_LONGEST_STEP, min(-best.excess / slope, _LONGEST_STEP))


def _un_trial(trials: list[Division], sound: Callable[[float], LoadedPair | None]) -> LoadedPair | None:
    """The next pair to try. At a dead end, that is one on the other side of the first: a thicker tooth leaves less
    room for its fillet, so its stress may also rise.
    """
    first, moves = trials[0].share, [(_best(trials).share, _next_share(trials))]
    if all(trial.excess * trials[0].excess > 0 for trial in trials):
        steps = (-_LONGEST_STEP, _LONGEST_STEP)
        moves += [(first, first + step) for step in steps if all((t.share - first) * step <= 0 for t in trials)]
    for model in filter(None, (_toward(start, goal, sound) for start, goal in moves)):
        if all(abs(_share(model) - trial.share) >= _SHORTEST_STEP for trial in trials):
            return model
    return None


def _toward(start: float, goal: float, sound: Callable[[float], LoadedPair | None]) -> LoadedPair | None:
    """The pair at the goal, or the sound one nearest to it on the way there."""
    if model := sound(goal):
        return model
    while abs(goal - start) > _SHORTEST_STEP / 2:
        middle = (start + goal) / 2
        if found := sound(middle):
            start, model = middle, found
        else:
            goal = middle
    return model
