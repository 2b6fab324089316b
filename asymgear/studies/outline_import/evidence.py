"""A linear model that is as simple as its data allow: a smooth part, and a few sudden changes.

    data = fixed · a + smooth · b + sudden · c + noise

The noise has unit variance and `a` is free. The entries of `b` are normal with a common variance τ². Those of `c`
are zero but for a few, which are normal with unit variance. τ and those few maximize the marginal likelihood.
"""

from dataclasses import dataclass

import numpy as np

from asymgear.geometry.curves import Floats

_VARIANCES = np.logspace(-4, 6, 21)  # the values of τ² that are tried
_MOST_CHANGES = 10


@dataclass(frozen=True, eq=False)
class Estimate:
    fixed: Floats
    smooth: Floats
    sudden: Floats


@dataclass(frozen=True, eq=False)
class _State:
    """With C the covariance of the data z and A the sudden columns, for each τ²."""

    evidence: Floats
    """The logarithm of the marginal likelihood."""
    updates: tuple[Floats, ...]
    """C⁻¹ is its diagonal part less u uᵀ for each of these."""
    strength: Floats
    """diag(Aᵀ C⁻¹ A)"""
    match: Floats
    """Aᵀ C⁻¹ z"""


class _Search:
    """Works in the basis in which the smooth part's covariance is diagonal."""

    def __init__(self, data: Floats, spectrum: Floats, sudden: Floats, costs: Floats) -> None:
        self._data, self._sudden, self._costs = data, sudden, costs
        self._inverse = inverse = 1 / (1 + np.outer(_VARIANCES, spectrum))
        evidence = (np.log(inverse).sum(axis=1) - inverse @ data**2) / 2
        self._start = _State(evidence, (), inverse @ sudden**2, (inverse * data) @ sudden)

    def _gains(self, state: _State) -> Floats:
        spread = 1 + np.maximum(state.strength, 0.0)
        return (state.match**2 / spread - np.log(spread)) / 2 - self._costs

    def state(self, chosen: list[int]) -> _State:
        state = self._start
        for index in chosen:
            column, spread = self._sudden[:, index], 1 + np.maximum(state.strength[:, index], 0.0)
            solved = self._inverse * column - sum(u * (u @ column)[:, None] for u in state.updates)
            update = solved / np.sqrt(spread)[:, None]
            overlap = update @ self._sudden
            gain = (state.match[:, index] ** 2 / spread - np.log(spread)) / 2 - self._costs[index]
            match = state.match - overlap * (update @ self._data)[:, None]
            state = _State(state.evidence + gain, (*state.updates, update), state.strength - overlap**2, match)
        return state

    def extended(self, chosen: list[int]) -> list[int]:
        """With the change that raises the evidence most, if any does."""
        state = self.state(chosen)
        totals = (state.evidence[:, None] + self._gains(state)).max(axis=0)
        totals[chosen] = -np.inf
        return [*chosen, int(totals.argmax())] if totals.max() > state.evidence.max() else chosen

    def best(self) -> list[int]:
        chosen: list[int] = []
        while len(chosen) < _MOST_CHANGES and (longer := self.extended(chosen)) != chosen:
            chosen = longer
        for index in list(chosen):  # the first were placed before the others were known
            chosen = self.extended([other for other in chosen if other != index])
        return chosen


def estimate(data: Floats, fixed: Floats, smooth: Floats, sudden: Floats, costs: Floats) -> Estimate:
    """The most probable coefficients. `costs` is minus the logarithm of each sudden change's prior odds."""
    rest = np.linalg.qr(fixed, mode="complete")[0][:, fixed.shape[1] :]
    b, c = np.zeros(smooth.shape[1]), np.zeros(sudden.shape[1])
    if rest.size:
        left, singular, right = np.linalg.svd(rest.T @ smooth, full_matrices=False)
        basis = (rest @ left).T
        z, columns = basis @ data, basis @ sudden
        search = _Search(z, singular**2, columns, costs)
        chosen = search.best()
        variance = _VARIANCES[search.state(chosen).evidence.argmax()]
        weight = 1 / np.sqrt(1 + variance * singular**2)
        system = np.vstack([weight[:, None] * columns[:, chosen], np.eye(len(chosen))])
        c[chosen] = np.linalg.lstsq(system, np.append(weight * z, np.zeros(len(chosen))))[0]
        b = right.T @ (variance * singular * weight**2 * (z - columns @ c))
    return Estimate(np.linalg.pinv(fixed) @ (data - smooth @ b - sudden @ c), b, c)
