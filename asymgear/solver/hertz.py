"""Contact stress between the flanks."""

import math

from asymgear.design.settings import Material
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.solver.loads import normal_force

Materials = tuple[Material, Material]


def contact_modulus(materials: Materials) -> float:
    """The effective modulus E* of the contact: 1 / E* = Σ (1 - ν²) / E."""
    return 1 / sum((1 - material.poisson_ratio**2) / material.youngs_modulus for material in materials)


def relative_curvature(pair: Pair, side: Side, pinion_roll: float) -> float:
    """The flanks' relative curvature, 1 / ρ₁ ± 1 / ρ₂; a ring's concave flank takes the minus."""
    return 1 / pinion_roll + pair.gears[Member.GEAR].sign / pair.mate_roll(Member.PINION, side, pinion_roll)


def hertz_pressure(force_per_width: float, curvature: float, materials: Materials) -> float:
    """The peak pressure of line contact: σ_H = sqrt(F E* / (π b ρ))."""
    return math.sqrt(force_per_width * contact_modulus(materials) * curvature / math.pi)


def single_contact_stress(pair: Pair, side: Side, torque: float, materials: Materials) -> float:
    """The larger Hertz stress at the two ends of single tooth contact, over the common face width.

    That is the LPSTC of the smaller gear, as a rule.
    """
    contact = pair.contact(Member.PINION, side)
    ends = (max(contact.lowest_single, contact.lowest), min(contact.highest_single, contact.highest))
    curvature = max(relative_curvature(pair, side, roll) for roll in ends)
    return hertz_pressure(normal_force(pair, side, torque) / pair.common_face_width, curvature, materials)
