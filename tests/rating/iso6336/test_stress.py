import math

import pytest

from asymgear.errors import InputError
from tests.rating.iso6336.pairs import deep_pair, rate, spur_pair, warns


@pytest.mark.parametrize("sign", [1, -1])
def test_contact_stress_is_the_hertz_stress_of_two_materials(sign):
    pair = spur_pair((24, 80), internal=sign < 0, youngs_modulus=(206000.0, 173000.0), poisson_ratio=(0.3, 0.25))
    rating, angle = rate(pair), math.radians(20)
    base = 24 * math.cos(angle)
    inner = math.sqrt(26**2 - base**2) - 2 * math.pi * math.cos(angle)
    mate = (80 + sign * 24) * math.sin(angle) - sign * inner
    compliance = 0.91 / 206000 + 0.9375 / 173000
    hertz = math.sqrt(100e3 / base / (math.pi * 20 * compliance) * (1 / inner + sign / mate))
    assert rating["sigma_H0"].value * rating["Z_B"].value / rating["Z_eps"].value == pytest.approx(hertz)
    assert rating["Z_D"].value == 1


def test_swapping_the_gears_swaps_their_nominal_stresses():
    forward, backward = rate(spur_pair((20, 40), shift=0.2)), rate(spur_pair((40, 20), shift=-0.2), torque=200e3)
    assert backward["sigma_F0"].value[::-1] == pytest.approx(forward["sigma_F0"].value)
    for one, other in (("Z_D", "Z_B"), ("sigma_H0", "sigma_H0"), ("c_prime", "c_prime")):
        assert backward[one].value == pytest.approx(forward[other].value)


def test_tip_rounding_shortens_contact_as_in_the_rating_paper():
    """Kapelevich and Shekhtman print 1.31 for their comparable pair, which fits a rounding of 0.2 mm."""
    pair = spur_pair((20, 49), 5, 27.5, 0.951, 0.06, dedendum_factor=1.127, tip_radius=0.2)
    assert rate(pair)["eps_alpha"].value == pytest.approx(1.31, abs=0.005)


def test_contact_ratio_above_two_shares_the_load():
    shared, whole = rate(deep_pair()), rate(deep_pair(), factors={"f_eps": 1})
    assert shared["Y_F"].value[0] == pytest.approx(0.7 * whole["Y_F"].value[0])
    assert warns(shared, "two pairs of teeth")


def test_deep_tooth_factor_needs_accuracy_and_relief():
    fine = rate(deep_pair(), accuracy_grade=4, tip_relief=15)
    assert fine["Y_DT"].value == pytest.approx(2.366 - 0.666 * fine["eps_alpha"].value)
    assert fine["Y_DT"].value < 0.95
    assert rate(deep_pair(), accuracy_grade=5, tip_relief=15)["Y_DT"].value == 1
    assert rate(deep_pair(), accuracy_grade=4)["Y_DT"].value == 1


def test_rim_factors():
    assert rate(spur_pair(rim_thickness=(5.5, 3.6)))["Y_B"].value == pytest.approx((1, 1.6 * math.log(2.242 / 0.8)))
    ring = spur_pair((24, 80), internal=True, rim_thickness=(None, 5.0))
    assert rate(ring)["Y_B"].value == pytest.approx((1, 1.15 * math.log(8.324 / 2.5)))


def test_a_rim_below_the_standards_limit_needs_a_given_factor():
    thin = spur_pair(rim_thickness=2.0)
    with pytest.raises(InputError, match=r"pair\.bore_diameter.*2\.25 mm"):
        rate(thin)
    assert rate(thin, factors={"Y_B": 3})["sigma_F0"].value[0] == pytest.approx(3 * rate()["sigma_F0"].value[0])


def test_the_wider_gear_counts_one_module_on_each_side():
    rating = rate(spur_pair(face_width=(40.0, 20.0)))
    assert rating["sigma_F0"].value[0] == pytest.approx(rate()["sigma_F0"].value[0] * 20 / 24)
    assert warns(rating, "Only 24 mm")


@pytest.mark.parametrize(
    ("symbol", "root", "flank"),
    [("K_A", 1.44, 1.2), ("K_gamma", 1.44, 1.2), ("K_V", 1.44, 1.2)]
    + [(f"K_F{way}", 1.44, 1) for way in ("alpha", "beta")]
    + [(f"K_H{way}", 1, 1.2) for way in ("alpha", "beta")],
)
def test_a_load_factor_raises_the_root_stress_in_full_and_the_contact_stress_by_its_root(symbol, root, flank):
    ones = dict.fromkeys(("K_A", "K_gamma", "K_V", "K_Falpha", "K_Fbeta", "K_Halpha", "K_Hbeta"), 1)
    rating = rate(factors=ones | {symbol: 1.44})
    assert rating["sigma_F"].value[0] == pytest.approx(root * rating["sigma_F0"].value[0])
    assert rating["sigma_H"].value[0] == pytest.approx(flank * rating["Z_B"].value * rating["sigma_H0"].value)
