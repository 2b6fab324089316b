"""The state of a search between two remesh cycles, its budget, and the merit function that ranks its shapes."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from asymgear.geometry.curves import Floats
from asymgear.optimizer.problem import ShapeProblem
from asymgear.solver.criteria import StressCriterion

_PENALTY = 3.0
_SOFTNESS, _SOFT_GUARD, _SOFT_PENALTY = 0.01, 0.004, 1.0


class Phase(StrEnum):
    RANDOM = "random"
    GRADIENT = "gradient"
    DONE = "done"


class Stop(StrEnum):
    CONVERGED = "converged"
    STALLED = "stalled"
    EVALUATIONS = "evaluation limit"
    TIME = "time limit"
    KEPT = "not optimized"


@dataclass(frozen=True)
class SearchState:
    """All that is needed to go on with a search, as plain numbers. Checkpoints store it under these field names."""

    phase: Phase
    inverse_radii: tuple[float, ...]
    """The best shape so far."""
    meshed: tuple[float, ...]
    """The last shape that gave a mesh; the search falls back toward it."""
    ceilings: tuple[float, ...] = (0.996,) * len(StressCriterion)
    """The guards, as ratios to the baseline on the search's own mesh."""
    step: float = 0.05
    """The size of a random step."""
    trust_radius: float = 0.1
    """How far the SQP may move a node on one mesh, in modules."""
    remesh_cycles: int = 0
    phase_cycles: int = 0
    evaluations: int = 0
    seconds: float = 0.0
    corrections: int = 0
    """How often a fresh mesh has shown a guard to be broken."""
    history: tuple[tuple[int, float, bool], ...] = ()
    """At each improvement: the evaluations, the objective over the baseline's, and whether the guards held."""
    stop: Stop | None = None
    widened_relief: tuple[float, float] | None = None
    """The limits of the corners with the drive and coast flanks, where the default had to be widened."""
    more_margin: float = 0.0
    """What is added to the mate's tip, in mm, since the hob of an earlier fillet had to be withdrawn too far."""
    restarts: int = 0
    """How often the search has begun again for that reason."""


@dataclass(frozen=True)
class Budget:
    """The evaluations and the time that one remesh cycle may spend."""

    evaluations: int
    deadline: float
    """The latest end, on the clock of `time.monotonic`."""


@dataclass(frozen=True, eq=False)
class MeritFunction:
    """Ranks shapes by their stress ratios [criterion, point]."""

    problem: ShapeProblem
    ceilings: tuple[float, ...]

    def excess(self, ratios: Floats) -> float:
        """The sum of the guards' violations, as ratios to the baseline."""
        if not self.problem.guards:
            return 0.0
        over = np.maximum(ratios.max(axis=1) - self.ceilings, 0.0)
        return float(over.sum() - over[self.problem.objective])

    def merit(self, ratios: Floats) -> float:
        """The objective plus a penalty on the guards; lower is better."""
        return float(ratios[self.problem.objective].max()) + _PENALTY * self.excess(ratios)

    def soft_merit(self, ratios: Floats) -> float:
        """The merit with its corners rounded, so that a step which only levels the stress counts too.

        The maximum becomes a Kreisselmeier-Steinhauser mean, and the excess a root of summed squares.
        """
        values = ratios[self.problem.objective]
        peak = values.max() + _SOFTNESS * np.log(np.exp((values - values.max()) / _SOFTNESS).mean())
        if not self.problem.guards:
            return float(peak)
        over = np.maximum(ratios - np.array(self.ceilings)[:, None] + _SOFT_GUARD, 0.0)
        over[self.problem.objective] = 0.0
        return float(peak + _SOFT_PENALTY * (np.sqrt((over**2).sum() + _SOFT_GUARD**2) - _SOFT_GUARD))

    def record(self, evaluations: int, ratios: Floats) -> tuple[int, float, bool]:
        """The entry of `SearchState.history` for a shape."""
        return evaluations, float(ratios[self.problem.objective].max()), self.excess(ratios) < 2e-3
