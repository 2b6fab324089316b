import math

import pytest
from pydantic import TypeAdapter, ValidationError

from asymgear.design import quantities as q

POUND_FORCE = 0.45359237 * 9.80665


@pytest.mark.parametrize(
    ("kind", "texts", "value"),
    [
        (q.Angle, ["35°", "35 deg", "35 Degrees", "35º", " 35 ", f"{math.radians(35)} rad"], 35),
        (q.Angle, ["22°30'", "22° 30′ 00″", "25 grade"], 22.5),
        (q.Length, ["1.25 in", '1.25"', "1 1/4 in", "1-1/4 in.", "1¼″", "3.175 cm", "31.75MM", "1250 mil"], 31.75),
        (q.Length, ["−85 µm", "-.085 mm"], -0.085),
        (q.Micrometres, ["0.02 mm", "20 µm", "20 microns"], 20),
        (q.PerInch, ["8 1/in", "8/in", "8 in^-1"], 8),
        (q.Torque, ["900 Nm", "900 N·m", "900 N m", "900 N-m", "900 N.m", "0.9 kNm", "9e5 Nmm", "9e5 mNm"], 900),
        (q.Torque, ["8000 lbf*in", "8000 in-lb", "8000 lb·in", "128000 oz-in"], 8000 * POUND_FORCE * 0.0254),
        (q.Torque, ["10 ft-lbs", "10 ftlb"], 10 * POUND_FORCE * 0.3048),
        (q.Power, ["77 hp", "77 HP"], 77 * 550 * POUND_FORCE * 0.3048 / 1000),
        (q.Power, ["100 PS"], 73.549875),
        (q.Speed, ["1500 RPM", "1500 1/min", "1500/min", "1500 min⁻¹", "1500 U/min", "25 Hz", "25 rev/s"], 1500),
        (q.Speed, [f"{math.pi} rad/s"], 30),
        (q.Stress, ["206 GPa", "206000 N/mm2", "206 kN/mm²", "2.06e11 Pa"], 206000),
        (q.Stress, ["30e6 psi"], 30e6 * POUND_FORCE / 25.4**2),
        (q.Seconds, ["8 h", "480 min"], 28800),
        (q.Hours, ["10 days"], 240),
        (q.Viscosity, ["220 cSt", "220 mm²/s"], 220),
        (q.Density, ["7.85 g/cm³"], 7850),
        (q.Density, ["0.284 lb/in^3"], 0.284 * 0.45359237 / 0.0254**3),
    ],
)
def test_units_as_people_write_them(kind, texts, value):
    assert [TypeAdapter(kind).validate_python(text) for text in texts] == pytest.approx([value] * len(texts), rel=1e-12)


def test_a_conversion_leaves_no_rounding_dust():
    assert TypeAdapter(q.Length).validate_python("0.7 in") == 17.78


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        (q.Length, "2,5 mm", "write 2.5 mm"),
        (q.Torque, "1,200", "write 1.200 or 1200"),
        (q.Length, "5 kg", "not a unit of length"),
        (q.Length, "5 nonsense", "not a unit of length"),
        (q.Length, "1 000 mm", "not a unit of length"),
        (q.Length, "9**9**9 mm", "not a unit of length"),
        (q.Length, "10³ mm", "not a unit of length"),
        (q.Length, "1/0 in", "not a unit of length"),
        (q.Length, "mm", "not a number"),
        (q.Angle, "35 percent", "not a unit of angle"),
        (q.Torque, "900 N/m", "not a unit of torque"),
        (q.Number, "0.3 mm", "without a unit"),
    ],
)
def test_what_is_unclear_is_refused(kind, text, message):
    with pytest.raises(ValidationError, match=message):
        TypeAdapter(kind).validate_python(text)


def test_a_fraction_is_read_where_it_can_be_nothing_else():
    assert TypeAdapter(q.Length).validate_python("3/8 in") == 9.525
    assert TypeAdapter(q.Angle).validate_python("14 1/2") == 14.5
    assert TypeAdapter(q.Number).validate_python("½") == 0.5
    assert TypeAdapter(q.Power).validate_python("1/2 hp") == pytest.approx(0.37285, abs=1e-5)
