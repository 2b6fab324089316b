import math

import pytest

from tests.rating.iso6336.pairs import deep_pair, rate, spur_pair, warns

# w = 200 N/mm, so B_p = 14 * 9.25 / 200, B_f = 14 * 7.4 / 200 and, in grade 6, B_k = 1.
GIVEN = {"c_prime": 14, "f_pb": 10, "f_falpha": 8}
PITCH, PROFILE = 0.6475, 0.518


def at_ratio(ratio, pair=None, load=200, **table):
    pair = pair or spur_pair()
    torque = load * pair.common_width * pair.reference_radius(0)
    resonance = rate(pair, torque, factors=GIVEN)["n_E1"].value
    return rate(pair, torque, ratio * resonance, factors=GIVEN, **table)


def test_all_four_speed_ranges():
    ratio = rate()["eps_alpha"].value
    resonant = 1 + 0.32 * PITCH + 0.34 * PROFILE + 0.9
    supercritical = 0.47 * (PITCH + PROFILE) + 0.875 + 0.125 * math.sin(math.pi * (ratio - 2))
    expected = {
        0.84: 1 + 0.84 * (0.32 * PITCH + 0.34 * PROFILE + 0.23),
        0.86: resonant,
        1.14: resonant,
        1.22: 0.8 * resonant + 0.2 * supercritical,
        1.51: supercritical,
        3.0: supercritical,
    }
    for speed, factor in expected.items():
        rating = at_ratio(speed)
        assert rating["K_V"].value == pytest.approx(factor)
        assert warns(rating, "resonance") == (0.85 < speed < 1.5)


def test_coefficients_above_a_contact_ratio_of_two():
    ratio = rate(deep_pair())["eps_alpha"].value
    deviations = 0.32 * PITCH + 0.57 / (ratio - 0.3) * PROFILE
    expected = {
        0.5: 1 + 0.5 * (deviations + 0.096 / (ratio - 1.56)),
        1.0: 1 + deviations + (0.57 - 0.05 * ratio) / (ratio - 1.44),
        2.0: 0.47 * PITCH + 0.12 / (ratio - 1.74) * PROFILE + 0.875 + 0.125 * math.sin(math.pi * (ratio - 2)),
    }
    for speed, factor in expected.items():
        assert at_ratio(speed, deep_pair())["K_V"].value == pytest.approx(factor)


def test_light_load_brings_the_resonance_lower():
    light = at_ratio(0.7, load=25)
    assert light["N_S"].value == pytest.approx(0.675)
    assert warns(light, "resonance")
    assert not warns(at_ratio(0.7), "resonance")


def test_light_load_softens_the_mesh():
    assert rate(torque=2.5e3)["c_prime"].value == pytest.approx(rate()["c_prime"].value / 2)


def test_tip_relief_counts_only_on_accurate_teeth():
    relief = 200 / 14
    assert at_ratio(0.5, accuracy_grade=5, tip_relief=relief)["B_k"].value == pytest.approx(0)
    coarse = at_ratio(0.5, accuracy_grade=[5, 6], tip_relief=relief)
    assert coarse["B_k"].value == 1
    assert warns(coarse, "rating.tip_relief: has no effect")


def test_dynamic_factor_never_falls_below_one():
    assert rate(speed=1e5, factors={"f_pb": 0, "f_falpha": 0})["K_V"].value == 1


def test_reduced_mass_is_that_of_two_hollow_discs():
    rating = rate(spur_pair((30, 30), rim_thickness=10.0))
    inertia = math.pi / 32 * 7830e-9 * (59.5**4 - 35**4)
    assert rating["m_red"].value == pytest.approx(inertia / (30 * math.cos(math.radians(20))) ** 2 / 2)


@pytest.mark.parametrize(("resonance_ratio", "capped"), [(0.45, True), (1.0, False), (3.0, True)])
def test_the_dynamic_factor_is_at_most_2_outside_the_resonance(resonance_ratio, capped):
    keys = {"torque": 5e3, "accuracy_grade": 11}
    rating = rate(speed=resonance_ratio * rate(**keys)["n_E1"].value, **keys)
    assert rating["K_V"].value == 2 if capped else rating["K_V"].value > 2
    assert warns(rating, "flanks may separate")
