import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq, fsolve

from asymgear.errors import ShapeError
from asymgear.geometry.curves import as_xy, polyline
from asymgear.geometry.flank import Side
from asymgear.geometry.pins import Pin, PinGauge, pin_of
from tests.support.designs import gearset
from tests.support.outlines import ring_outline, ring_pair


def asymmetric(teeth, internal):
    if internal:
        pair = ring_pair(teeth)
        return pair.gears[1], ring_outline(pair)
    built = gearset([teeth, 50], module=2, drive_angle=35, coast_angle=18)
    return built.pair.gears[0], built.baselines[0]


def dropped_pins(outline, diameter):
    """The centres of pins in every space, from points of the outline alone: a radius away from both walls."""
    points = outline.points(1e-6)
    walls = np.split(np.roll(points, -np.abs(points - outline.tooth[1].start).argmin()), outline.teeth)[0]
    root = np.argmin(np.abs(walls) * (-1 if outline.internal else 1))
    lines = [shapely.LineString(as_xy(wall)) for wall in (walls[:root], walls[root:])]
    guess = walls[root] / abs(walls[root]) * outline.module * outline.teeth / 2
    center = fsolve(lambda xy: shapely.distance(lines, shapely.Point(xy)) - diameter / 2, [guess.real, guess.imag])
    return complex(*center) * np.exp(2j * np.pi * np.arange(outline.teeth) / outline.teeth)


@pytest.mark.parametrize(("teeth", "internal"), [(16, False), (21, False), (40, True), (41, True)])
def test_the_measurement_agrees_with_pins_dropped_on_the_outline(teeth, internal):
    gear, outline = asymmetric(teeth, internal)
    pin = PinGauge(gear, outline).choose((0.5, 0.1)).pin
    centers = dropped_pins(outline, pin.diameter)
    assert pin.diameter * 10 == pytest.approx(round(pin.diameter * 10), abs=1e-9)
    assert pin.protrusion > 0
    assert pin.measurement == pytest.approx(np.abs(centers - centers[0]).max() + gear.sign * pin.diameter, abs=2e-5)
    for side, flank in zip(Side, (outline.tooth[-1], outline.tooth[0].turned(gear.angular_pitch)), strict=True):
        points = flank.at(np.linspace(0, 1, 20001))
        nearest = points[np.abs(points - centers[np.abs(centers - pin.center).argmin()]).argmin()]
        assert pin.contact_radius(side) == pytest.approx(abs(nearest), abs=1e-3)


@pytest.mark.parametrize("teeth", [20, 21])
def test_symmetric_teeth_give_the_usual_formula(teeth):
    """inv φ = d / (m z cos α) - π / 2z + inv α + 2 x tan α / z, and M = m z cos α / cos φ + d."""
    gear = gearset([teeth, 40], rack={"shift": [0.4, 0.0]}, module=1, drive_angle=20).pair.gears[0]
    alpha, base = math.radians(20), teeth * math.cos(math.radians(20))
    inv = 2 / base - math.pi / (2 * teeth) + math.tan(alpha) - alpha + 0.8 * math.tan(alpha) / teeth
    centers = base / math.cos(brentq(lambda phi: math.tan(phi) - phi - inv, 0, 1.5))
    expected = centers * (math.cos(math.pi / (2 * teeth)) if teeth % 2 else 1) + 2
    assert pin_of(gear, 2.0).measurement == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize(("teeth", "internal"), [(21, False), (41, True)])
def test_the_sensitivity_is_the_slope_by_thickness(teeth, internal):
    gear, _ = asymmetric(teeth, internal)
    thin, thick = (pin_of(replace(gear, thickness=gear.thickness + d), 3.5).measurement for d in (-1e-4, 1e-4))
    assert pin_of(gear, 3.5).sensitivity == pytest.approx((thick - thin) / 2e-4, rel=1e-6)


@pytest.mark.parametrize(("teeth", "internal"), [(21, False), (41, True)])
def test_a_pin_has_a_fault_unless_it_just_touches_both_flanks(teeth, internal):
    gear, outline = asymmetric(teeth, internal)
    whole = shapely.LinearRing(as_xy(outline.points(1e-6)))
    flanks = [
        shapely.LineString(as_xy(polyline([c], 1e-6))) for c in (outline.curves[2], outline.curves[len(outline.period)])
    ]
    faults = set()
    for radius in gear.pitch_radius + gear.sign * np.linspace(*((-1.5, 3.0) if internal else (-1.0, 7.9)), 12):
        pin = Pin(gear, radius)
        gaps = shapely.distance([whole, *flanks], shapely.Point(pin.center.real, pin.center.imag)) - pin.diameter / 2
        try:
            fault = PinGauge(gear, outline).measure(pin.diameter) and None
        except ShapeError as error:
            fault = str(error).split()[4]
        assert (fault is None) == (np.abs(gaps).max() < 1e-5)
        faults.add(fault)
    assert faults == {None, "tip", "fillet"}


@pytest.mark.parametrize(("kind", "member"), [("external", 0), ("internal", 1)])
def test_the_limits_are_the_measurements_of_exact_gears_at_both_allowances(kind, member):
    def built(**tables):
        return gearset([21, 60], 28, 2, coast_angle=20, kind=kind, tables=tables)

    made = built(manufacturing={"thickness_tolerance": {"upper": -0.06, "lower": -0.11}})
    gauge = PinGauge(made.pair.gears[member], made.baselines[member], made.pair.tolerances.gears[member])
    pins, stated = gauge.choose(), built().pair.gears[member]
    thick, thin = (pin_of(replace(stated, thickness=stated.thickness + d), pins.pin.diameter) for d in (-0.06, -0.11))
    expected = (thin, thick) if kind == "internal" else (thick, thin)
    assert (pins.upper, pins.lower) == pytest.approx([pin.measurement for pin in expected], abs=1e-9)
    assert pins.lower < pins.pin.measurement < pins.upper
    for diameter in gauge.diameters:
        for pin in gauge.measure(diameter).at_limits:
            assert all(pin.gear.sign * (pin.gear.tip_circle - pin.contact_radius(side)) >= 0 for side in Side)
