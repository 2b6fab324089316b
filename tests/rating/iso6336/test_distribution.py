import math

import pytest

from asymgear.errors import InputError
from asymgear.geometry.manufacturing.standards import class_tolerance
from tests.rating.iso6336.pairs import deep_pair, rate, spur_pair, warns

SHAFT = {"position": "near-torque", "bearing_span": 200, "offset": 40, "diameter": 32, "integral": False}
STEADY = {"K_V": 1, "c_gamma_alpha": 20}  # with the default torque, F_m / b = 250 N/mm


@pytest.mark.parametrize(
    ("at_class_5", "grade", "expected"), [(6.1, 3, 3.1), (6.1, 5, 6.0), (6.1, 6, 8.5), (6.1, 7, 12), (6.25, 7, 13)]
)
def test_tolerances_step_and_round_as_iso_1328(at_class_5, grade, expected):
    assert class_tolerance(at_class_5, grade) == expected


def test_deviations_come_from_the_coarser_gear():
    rating = rate(spur_pair(module=5), accuracy_grade=[5, 7])
    assert (rating["f_pb"].value, rating["f_falpha"].value, rating["f_Hbeta"].value) == (14, 16, (7, 14))
    assert rating["f_ma"].value == pytest.approx(math.hypot(7, 14))


@pytest.mark.parametrize(
    ("material", "speed", "initial", "worn"),
    [
        ("nitrided", 1000, 20, 3),
        ("nitrided", 1000, 100, 6),
        ("through-hardened", 1000, 100, 40),
        ("through-hardened", 4000, 100, 32),
        ("through-hardened", 6000, 100, 16),
        (["case-hardened", "through-hardened"], 1000, 100, 23),
    ],
)
def test_running_in(material, speed, initial, worn):
    rating = rate(speed=speed, material=material, factors={"F_betax": initial, "sigma_Hlim": 800})
    assert rating["F_betay"].value == pytest.approx(initial - worn)


def test_face_load_factor_is_the_peak_of_a_wedge_of_load():
    full = rate(factors=STEADY | {"F_betax": 20})
    assert full["K_Hbeta"].value == pytest.approx(1 + 17 * 17 / 500)
    partial = rate(factors=STEADY | {"F_betax": 106})
    bearing = math.sqrt(2 * 250 / (100 * 17))
    assert partial["K_Hbeta"].value == pytest.approx(2 / bearing)
    assert warns(partial, "part of the face")


def test_root_face_load_factor_of_a_wide_gear():
    assert rate(spur_pair(face_width=45.0), factors={"K_Hbeta": 2})["K_Fbeta"].value == pytest.approx(2 ** (100 / 111))


@pytest.mark.parametrize(
    ("changes", "constant"),
    [
        ({}, 0.8),
        ({"integral": True}, 0.48),
        ({"position": "far-from-torque"}, -0.8),
        ({"position": "far-from-torque", "integral": True}, -0.48),
        ({"position": "overhung"}, 1.33),
        ({"position": "overhung", "integral": True}, 1.33),
    ],
)
def test_shaft_deflection(changes, constant):
    shape = abs(1 + constant * 200 * 40 / 40**2 * (40 / 32) ** 4 - 0.3) + 0.3
    rating = rate(shaft=SHAFT | changes, factors=STEADY)
    assert rating["f_sh"].value == pytest.approx(0.023 * 250 * shape / 4)
    assert (rating["shaft.offset"].value, rating["shaft.offset"].origin) == (40, "given")


def test_pinion_between_bearings_must_lie_between_them():
    with pytest.raises(InputError, match=r"rating\.shaft\.offset"):
        rate(shaft=SHAFT | {"offset": 120})


def test_lead_modification_and_least_misalignment():
    given = STEADY | {"f_sh": 10, "f_ma": 10}
    assert rate(lead_modification="crowning", factors=given)["F_betax"].value == pytest.approx(18.3)
    assert rate(lead_modification="end-relief", factors=given)["F_betax"].value == pytest.approx(16.31)
    assert rate(factors=STEADY | {"f_sh": 0, "f_ma": 0})["F_betax"].value == 4.25


def test_transverse_factors_and_their_limits():
    given = STEADY | {"K_Hbeta": 1, "f_falpha": 5}
    rating = rate(factors=given | {"f_pb": 16})
    ratio = rating["eps_alpha"].value
    assert rating["K_Halpha"].value == rating["K_Falpha"].value == pytest.approx(ratio / 2 * (0.9 + 0.032 * 14.8))
    coarse = rate(factors=given | {"f_pb": 100})
    assert coarse["K_Halpha"].value == pytest.approx(3 / (4 - ratio))
    assert coarse["K_Falpha"].value == pytest.approx(4 * ratio / (ratio + 3))
    deep = rate(deep_pair(), torque=250e3, factors=given | {"f_pb": 16})
    ratio = deep["eps_alpha"].value
    assert deep["K_Halpha"].value == pytest.approx(0.9 + 0.032 * 14.8 * math.sqrt(2 - 2 / ratio))
