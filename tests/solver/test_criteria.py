import numpy as np
import pytest

from asymgear.solver.criteria import stress_criteria


@pytest.mark.parametrize(("stresses", "fatigue"), [((-20.0, -70.0), 30.0), ((20.0, 70.0), 70.0)])
def test_the_fatigue_cycle_passes_through_the_unloaded_state(stresses, fatigue):
    """From 0 to -70 the amplitude is 35 about a mean of -35, so 2 (σ_a + M σ_m) / (1 + M) is 30 at M = 0.4."""
    assert stress_criteria(np.reshape(stresses, (1, 2, 1)), 0.4)[2, 0] == pytest.approx(fatigue)
