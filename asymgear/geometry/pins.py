"""The measurement over two pins, or between them on a ring, for teeth with two different involutes."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from asymgear.errors import ShapeError
from asymgear.geometry.curves import turn
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.outline import Outline

_GRAZE = 1e-7  # modules
_SAMPLES = np.linspace(0, 1, 200)


@dataclass(frozen=True)
class Pin:
    """A pin that touches both involutes of the space beside the drive flank."""

    gear: Gear
    center_radius: float

    @property
    def diameter(self) -> float:
        """The diameter of the pin whose centre lies at this radius.

        A curve at a distance ρ from an involute is that involute turned by ρ / r_b. The centre lies on two such
        curves, so the space's angle at the centre's radius is ρ (1 / r_bd + 1 / r_bc).
        """
        angle = self.gear.space_at(self.center_radius) / self.center_radius
        return 2 * angle / sum(1 / flank.base_radius for flank in self.gear.flanks)

    @property
    def center(self) -> complex:
        drive = self.gear.flanks[Side.DRIVE]
        angle = drive.polar_angle(self.center_radius) + self.diameter / 2 / drive.base_radius
        return complex(self.center_radius * turn(angle))

    def contact_roll(self, side: Side) -> float:
        return self.gear.flanks[side].roll(self.center_radius) - self.gear.sign * self.diameter / 2

    def contact_radius(self, side: Side) -> float:
        return self.gear.flanks[side].radius(self.contact_roll(side))

    @property
    def _skew(self) -> float:
        """The factor cos(π / 2z) for an odd number of teeth, whose pins are half a pitch short of opposite; else 1."""
        return math.cos(self.gear.teeth % 2 * self.gear.angular_pitch / 4)

    @property
    def measurement(self) -> float:
        """The dimension M = 2 R cos(π / 2z) ± d: without the cosine for an even number of teeth, minus on a ring."""
        return 2 * self.center_radius * self._skew + self.gear.sign * self.diameter

    @property
    def sensitivity(self) -> float:
        """dM / ds = ± 2 R cos(π / 2z) / (r (tan α_Rd + tan α_Rc)), by the thickness s on the pitch circle r."""
        taper = sum(flank.roll(self.center_radius) / flank.base_radius for flank in self.gear.flanks)
        return self.gear.sign * 2 * self.center_radius * self._skew / (self.gear.pitch_radius * taper)

    @property
    def protrusion(self) -> float:
        """How far the pin stands clear of the tip circle, toward the anvil."""
        return self.gear.sign * (self.measurement / 2 - self.gear.tip_circle)

    def margin(self, side: Side, outline: Outline) -> float:
        """The roll length from the contact to the nearer end of the involute; negative where it is past an end."""
        form = self.gear.flanks[side].roll(outline.form_radius(side))
        roll, sign = self.contact_roll(side), self.gear.sign
        return min(sign * (roll - form), sign * (self.gear.tip_roll(side) - roll))

    def fault(self, outline: Outline) -> str | None:
        """Why the pin does not rest on the two involutes of this outline; None where it does."""
        for side in Side:
            if self.margin(side, outline) < 0:
                high = self.gear.sign * (self.contact_roll(side) - self.gear.tip_roll(side)) > 0
                return f"it rests on the {'tip' if high else 'fillet'} instead of the {side.label} involute"
        nearest = min(np.abs(curve.at(_SAMPLES) - self.center).min() for curve in outline.fillet)
        return "it rests on the fillet" if nearest < self.diameter / 2 - _GRAZE * outline.module else None


def _center_range(gear: Gear) -> tuple[float, float]:
    """Radii that enclose the centre of every pin that can touch both involutes."""
    inner = max(flank.base_radius for flank in gear.flanks)
    return max(inner, gear.pitch_radius - 4 * gear.module), gear.pitch_radius + 4 * gear.module


def pin_of(gear: Gear, diameter: float) -> Pin:
    """The pin of this diameter. Raises ShapeError where it cannot touch both involutes, however long they are."""

    def excess(radius: float) -> float:
        return Pin(gear, radius).diameter - diameter

    first, last = _center_range(gear)
    if excess(first) * excess(last) > 0:
        raise ShapeError("it cannot touch both involutes")
    return Pin(gear, float(brentq(excess, first, last, xtol=1e-13)))


def fitting_pins(gear: Gear, outline: Outline) -> list[Pin]:
    """Closely spaced pins, from small to large, that rest on both involutes."""
    pins = (Pin(gear, float(radius)) for radius in np.linspace(*_center_range(gear), 321)[:: gear.sign])
    return [pin for pin in pins if pin.diameter > 0 and pin.fault(outline) is None]


def choose_pin(gear: Gear, outline: Outline, steps: tuple[float, ...]) -> Pin | None:
    """A pin that stands clear of the tips if one does, and touches well inside both involutes. None where none fits.

    Its diameter is a multiple of the coarsest of `steps` that keeps most of the best pin's margins.
    """

    def merit(pin: Pin) -> float:
        margin = min(pin.margin(side, outline) for side in Side)
        return min(margin, 3 * pin.protrusion) if protrudes else margin

    fitting = fitting_pins(gear, outline)
    if not fitting:
        return None
    protrudes = fitting[-1].protrusion > 0
    best = max(fitting, key=merit)
    for step in steps:
        sizes = (step * rounded(best.diameter / step) for rounded in (math.floor, math.ceil))
        pins = [pin_of(gear, size) for size in sizes if fitting[0].diameter <= size <= fitting[-1].diameter]
        good = [pin for pin in pins if pin.fault(outline) is None and merit(pin) >= 0.7 * merit(best)]
        if good:
            return max(good, key=merit)
    return best
