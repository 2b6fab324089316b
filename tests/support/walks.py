"""Walking along one dimension of a design, to find the figures that step.

A figure that is only steep changes half as much over half the interval. One that steps changes as much as before.
"""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from asymgear.errors import InputError


@dataclass(frozen=True)
class Step:
    figure: str
    before: float
    after: float
    """The values of the parameter on either side."""
    size: float
    """The relative change of the figure."""


def steps_along(
    figures_at, first, last, *, tolerance=0.01, stations=5, halvings=12, allowed=lambda before, after: False
):
    """The steps of more than `tolerance` in any figure, between two values of a parameter.

    `figures_at(value)` returns a dict of positive figures, or raises InputError where there is no such design.
    A figure that is None or missing on one side is passed over. `allowed(before, after)` excuses a step.

    Each interval between the `stations` is halved. Where a figure changes alike in both halves, it is only steep.
    Otherwise both halves are halved in turn, and a change that is left after the last halving is a step.
    Equal steps in both halves are not seen, so a sawtooth needs stations closer than its teeth.
    """

    @cache
    def logarithms(value):
        try:
            return {name: np.log(figure) for name, figure in figures_at(value).items() if figure}
        except InputError:
            return {}

    def changes(before, after):
        low, high = logarithms(before), logarithms(after)
        return {name: high[name] - low[name] for name in low if name in high}

    def search(before, after, left):
        whole = changes(before, after)
        if not whole:
            return []
        if left == 0:
            name = max(whole, key=lambda name: abs(whole[name]))
            stepped = abs(whole[name]) > tolerance and not allowed(before, after)
            return [Step(name, before, after, float(np.expm1(whole[name])))] if stepped else []
        middle = (before + after) / 2
        lower, upper = changes(before, middle), changes(middle, after)
        if lower and all(abs(lower[name] - upper.get(name, 0.0)) <= tolerance for name in lower):
            return []
        return search(before, middle, left - 1) + search(middle, after, left - 1)

    values = np.linspace(first, last, stations).tolist()
    if sum(bool(logarithms(value)) for value in values) < 2:
        raise AssertionError(f"there are no two designs to compare between {first} and {last}")
    return [step for before, after in pairwise(values) for step in search(before, after, halvings)]


def steps_between_counts(figures_at, counts, *, tolerance=0.01):
    """The steps along a whole number, such as the teeth: changes that lie outside those before and after them."""
    figures = [figures_at(count) for count in counts]
    steps = []
    for name in figures[0]:
        changes = np.diff(np.log([each[name] for each in figures]))
        for index in range(1, len(changes) - 1):
            excess = changes[index] - np.clip(changes[index], *sorted(changes[[index - 1, index + 1]]))
            if abs(excess) > tolerance:
                steps.append(Step(name, counts[index], counts[index + 1], float(np.expm1(excess))))
    return steps
