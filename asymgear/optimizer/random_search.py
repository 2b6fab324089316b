"""Random search, after Kapelevich, "Direct Design of Asymmetric Gears: Approach and Application"."""

import time
from dataclasses import replace
from typing import Protocol

import numpy as np

from asymgear.errors import ShapeError
from asymgear.geometry.curves import Floats
from asymgear.optimizer.problem import Evaluation, ShapeSpace
from asymgear.optimizer.state import Budget, MeritFunction, SearchState

STEPS_PER_CYCLE = 400
"""The most steps that are tried on one mesh."""
_REMESH_DISTORTION = 1.8
_STEP_RANGE = (2e-3, 0.15)


class SupportsEvaluate(Protocol):
    def evaluate(self, inverse_radii: Floats) -> Evaluation: ...


def _direction(space: ShapeSpace, random: np.random.Generator) -> Floats:
    """A move of all nodes, or of those near one beam."""
    amplitudes = random.standard_normal((space.modes.shape[1],))
    if random.random() < 0.5:
        waves = np.arange(1, len(amplitudes) + 1)
        amplitudes = amplitudes[0] * np.sin(np.pi * waves * random.random()) * np.exp(-waves * random.random() / 4)
    return space.modes @ (amplitudes / np.linalg.norm(amplitudes))


def random_cycle(
    merit_function: MeritFunction, evaluator: SupportsEvaluate, state: SearchState, seed: int, budget: Budget
) -> SearchState:
    """Search on one mesh: go on in a direction while it helps, and otherwise step back and try another.

    An infeasible step is projected onto the constraints. One that cannot be evaluated counts as no gain.
    """
    space, random = merit_function.problem.space, np.random.default_rng([seed, state.remesh_cycles])
    best = evaluator.evaluate(np.array(state.inverse_radii))
    merit, step, spent = merit_function.soft_merit(best.ratios), state.step, 1
    history = [] if state.history else [merit_function.record(state.evaluations + 1, best.ratios)]
    onward: Floats | None = None
    while spent < min(STEPS_PER_CYCLE, budget.evaluations) and time.monotonic() < budget.deadline:
        spent += 1
        move = step * _direction(space, random) if onward is None else onward
        try:
            evaluation = evaluator.evaluate(space.project_feasible(best.inverse_radii + move))
            gain = merit - merit_function.soft_merit(evaluation.ratios)
        except ShapeError:
            gain = 0.0
        if onward is None:  # the step settles where one new direction in six helps
            step = float(np.clip(step * (1.1 if gain > 0 else 1.1**-0.2), *_STEP_RANGE))
        if gain <= 0:
            onward = None
            continue
        onward, best, merit = 1.5 * (evaluation.inverse_radii - best.inverse_radii), evaluation, merit - gain
        record = merit_function.record(state.evaluations + spent, best.ratios)
        last = (history or state.history)[-1]
        if abs(record[1] - last[1]) > 2e-4 or record[2] != last[2]:
            history.append(record)
        if best.solution.distortion > _REMESH_DISTORTION:
            break
    return replace(
        state,
        inverse_radii=tuple(map(float, best.inverse_radii)),
        step=step,
        evaluations=state.evaluations + spent,
        history=state.history + tuple(history),
    )
