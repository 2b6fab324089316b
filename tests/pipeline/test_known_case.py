import pytest

from asymgear.errors import AsymgearError
from asymgear.pipeline.known_case import solve_known_case
from asymgear.solver import root_stress


def test_this_installation_solves_the_known_case():
    assert list(solve_known_case()) == [pytest.approx(161.6, rel=0.015)]


@pytest.mark.parametrize("factor", [0.98, 1.02])
def test_a_solver_that_is_two_percent_off_is_found_out(monkeypatch, factor):
    monkeypatch.setattr(root_stress, "solve", lambda *given, real=root_stress.solve: factor * real(*given))
    with pytest.raises(AsymgearError, match=r"not 161\.6 MPa, with .*scikit-fem \d"):
        list(solve_known_case())
