from dataclasses import replace

import numpy as np
import pytest

from asymgear.errors import ShapeError
from asymgear.geometry.pair import Member
from asymgear.mesher.sector import FILLETS
from asymgear.optimizer.problem import Evaluator
from asymgear.solver.elasticity import solve
from asymgear.solver.stress_recovery import surface_stress
from tests.support.designs import example_model, task_of

THIN_HELD_RIM = {"pair.bore_diameter": [86.0, "solid"], "model.bore_support": "fixed"}
PARTLY_COUNTED_RIM = {"pair.bore_diameter": [58.0, "solid"]}


@pytest.fixture(
    scope="module",
    params=[{"load.coast_torque": 500.0}, THIN_HELD_RIM, PARTLY_COUNTED_RIM],
    ids=["two loads", "held rim", "free rim"],
)
def moved(request):
    problem = task_of(example_model("rating", request.param), Member.PINION).problem
    start = problem.space.feasible_start(arc_first=True)
    evaluator = Evaluator(problem, start)
    evaluation = evaluator.evaluate(
        start + 0.02 * problem.space.modes @ np.cos(np.arange(problem.space.modes.shape[1]))
    )
    return problem, start, evaluator, evaluation


def test_the_fast_model_equals_scikit_fem_on_the_same_mesh(moved):
    problem, start, evaluator, evaluation = moved
    curve, model, solution = problem.space.curve(start), evaluator.model, evaluation.solution

    def by_scikit_fem(mesh, forces, model, solution):
        nodes = mesh.nodes.copy()
        nodes[model.band.nodes] = solution.positions
        assert np.abs(nodes - mesh.nodes).max() > 0.01
        chains = np.array([mesh.boundaries[name] for name in FILLETS])
        displacements = solve(replace(mesh, nodes=nodes), problem.material, forces)
        return surface_stress(nodes[chains], displacements[:, chains], problem.material.youngs_modulus)

    if thin := problem.discretize_rim(curve):
        *meshed, share = thin
        solid = by_scikit_fem(*problem.discretize(curve), model.solid, solution.parts[0])
        rim = by_scikit_fem(*meshed, model.rim, solution.parts[1])
        expected = np.concatenate([solid, (1 - share) * solid + share * rim], axis=-1)
    else:
        expected = by_scikit_fem(*problem.discretize(curve), model, solution)
    assert solution.stress == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())


def test_shape_gradients_equal_finite_differences(moved):
    problem, _, evaluator, evaluation = moved
    differences = [
        (
            evaluator.evaluate(evaluation.inverse_radii + step).ratios
            - evaluator.evaluate(evaluation.inverse_radii - step).ratios
        )
        / 2e-5
        for step in 1e-5 * problem.space.modes.T
    ]
    expected = np.stack(differences, axis=-1)
    assert evaluator.gradients(evaluation) == pytest.approx(expected, abs=1e-6 * np.abs(expected).max())


def test_a_move_that_folds_the_mesh_is_a_shape_error(moved):
    _, start, evaluator, _ = moved
    with pytest.raises(ShapeError):
        evaluator.evaluate(start * (1 - 0.7 * np.sin(np.pi * np.linspace(0, 1, len(start)))))
