"""Kapelevich, "Direct Design of Asymmetric Gears", table 1 and the first half of table 2.

The paper gives no tip diameters, thicknesses or clearances; the example files state our assumptions. Root stresses
are held to 5 %, for two finite-element models of which one is not described, and Hertz stresses to 1 %. The paper's
optimized fillets are not published, so ours are held to be no worse.
"""

import pytest

from asymgear.geometry.pair import Member
from asymgear.studies.papers.case import Case, baseline_stress, contact_stress, optimized_stress
from asymgear.studies.papers.direct_design import rack_cut_rows

UNGUARDED = {"fillet.guards": False}


@pytest.fixture(scope="module")
def table_1():
    return [row.ours for row in rack_cut_rows(Case("fillets"))]


def test_the_full_radius_rack(table_1):
    assert table_1[2] == pytest.approx(249, rel=0.05)


def test_the_flat_tipped_rack_meets_an_independent_model(table_1):
    """That gives about 350 MPa at the full-radius rack's depth."""
    assert table_1[0] == pytest.approx(350, rel=0.015)


@pytest.mark.xfail(strict=True, reason="8 % above the printed value, whose rack's depth is not given")
def test_the_flat_tipped_rack(table_1):
    assert table_1[0] == pytest.approx(323, rel=0.05)


def test_the_optimized_fillet_gains_at_least_the_printed_10_percent():
    case = Case("fillets", UNGUARDED)
    assert optimized_stress(case, Member.PINION) < min(225, 0.9 * baseline_stress(case, Member.PINION))


def test_the_symmetric_pair():
    case = Case("conventional-symmetric")
    stresses = [baseline_stress(case, member) for member in Member]
    assert stresses == pytest.approx([196, 198], rel=0.05)
    assert stresses == pytest.approx([194.5, 200.6], rel=0.015)  # the independent model
    assert contact_stress(case) == pytest.approx(976, rel=0.01)


def test_the_asymmetric_hertz_stress_meets_an_independent_calculation():
    """That is 1 % above the printed 887 MPa."""
    assert contact_stress(Case("conventional")) == pytest.approx(896, abs=0.5)


@pytest.mark.slow
@pytest.mark.parametrize("keys", [{}, UNGUARDED], ids=["guards on", "guards off"])
def test_the_asymmetric_pair_is_no_worse_than_printed(keys):
    case = Case("conventional", keys)
    assert max(optimized_stress(case, member) for member in Member) < 171
