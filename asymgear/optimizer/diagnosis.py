"""How good an optimum is in the workshop: how level its stress, and how forgiving its shape."""

import numpy as np

from asymgear.errors import ShapeError
from asymgear.geometry.curves import Floats, arc_lengths, cross, turn
from asymgear.geometry.outline import Outline
from asymgear.optimizer.problem import Evaluator, ShapeProblem
from asymgear.solver.criteria import StressCriterion
from asymgear.solver.root_stress import RootStress

LEVEL_BAND = 0.02
FORM_ERROR = 0.005
"""In modules, normal to the fillet."""
_HALF_WAVES = (1, 2, 3, 4)


def level_share(stress: RootStress, criterion: StressCriterion) -> float:
    """The share of the fillet's length on which the stress is within 2 % of its peak."""
    values, lengths = stress.along[criterion], np.gradient(arc_lengths(stress.points))
    return float(lengths[values >= (1 - LEVEL_BAND) * values.max()].sum() / lengths.sum())


def relief_angles(outline: Outline) -> Floats:
    """The corners between the fillet and the (drive, coast) flanks."""
    flanks = [outline.tooth[-1].tangent(1.0), outline.tooth[0].tangent(0.0) * turn(outline.angular_pitch)]
    return np.abs(np.angle(np.array([outline.fillet[0].tangent(0.0), outline.fillet[-1].tangent(1.0)]) / flanks))


def tolerance_rise(problem: ShapeProblem, inverse_radii: Floats) -> float | None:
    """The largest relative rise of the objective under a form error of one to four half waves, of either sign.

    None where the mesh cannot follow such an error.
    """
    space = problem.space
    curve, nodes = space.curve(inverse_radii), space.beams.nodes
    length = arc_lengths(curve.at(nodes))
    along_beam = FORM_ERROR * space.scale / np.abs(cross(space.beams.direction(nodes), curve.tangent(nodes)))
    errors = [sign * along_beam * np.sin(np.pi * n * length / length[-1]) for n in _HALF_WAVES for sign in (1, -1)]
    try:
        evaluator = Evaluator(problem, inverse_radii)
        peaks = [
            evaluator.evaluate(1 / (1 / inverse_radii + e)).ratios[problem.objective].max() for e in [0.0, *errors]
        ]
    except ShapeError:
        return None
    return float(max(peaks) / peaks[0] - 1)
