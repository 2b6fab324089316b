"""What a pair must hold to exist. Each check raises InputError with the key to change."""

from asymgear.errors import InputError
from asymgear.geometry.building.tips import tip_key
from asymgear.geometry.clearance import tip_overlap
from asymgear.geometry.flank import Side
from asymgear.geometry.interference import Interference, encloses_ring_tips, involute_margin, tip_margin
from asymgear.geometry.outline import CHORD_TOLERANCE, Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import LEAST_RIM, FilletLimits, PairSpec


def check_interference(pair: Pair, spec: PairSpec) -> None:
    """Gears that pass can turn, and so can be pushed together along their axes."""
    if not pair.internal:
        return
    for side in Side:
        if involute_margin(pair, side) < -1e-9 * pair.module:
            raise Interference(
                f"{tip_key(spec)}: the ring's tip reaches past the start of the pinion's {side.label} involute "
                "(involute interference).",
                pair.gears,
            )
    if encloses_ring_tips(pair):
        raise Interference(
            f"{tip_key(spec)}: the pinion does not fit into the ring; their teeth overlap opposite the mesh too "
            "(assembly interference).",
            pair.gears,
        )
    if tip_margin(pair) < 0:
        raise Interference(
            f"{tip_key(spec)}: the tips of pinion and ring overlap by {-tip_margin(pair):.4f} mm as they leave the "
            "mesh (tip interference).",
            pair.gears,
        )


def check_contact(pair: Pair, spec: PairSpec) -> None:
    ratio = pair.contact_ratio(Side.DRIVE)
    if ratio < 1 - 1e-9:
        undercut = any(side is Side.DRIVE for _, side, _ in pair.undercuts)
        mend = "Undercut shortens the contact: use more teeth or thicken the pinion" if undercut else "Raise the tips"
        raise InputError(
            f"{tip_key(spec)}: the drive contact ratio is {ratio:.3f}; it must be at least 1. "
            f"{mend}, or change pair.drive_angle."
        )
    if pair.contact_ratio(Side.COAST) <= 0:
        raise InputError("pair.coast_angle: no working coast flank is left; its contact ratio must be above 0.")


def check_margin(pair: Pair, limits: FilletLimits) -> None:
    for member in Member:
        gear = pair.gears[member]
        for side in () if gear.internal else Side:
            flank, path = gear.flanks[side], pair.tip_path(member)
            start = path.form_rolls[side] if path.undercut[side] else 0.0
            most = (flank.radius(pair.contact(member, side).lowest) - flank.radius(start)) / pair.module
            if limits.form_margin_factor > most + 1e-9:
                raise InputError(
                    f"fillet.form_margin_factor: the {member.label}'s {side.label} involute ends {most:.4f} modules "
                    "below its lowest contact, so that is the most."
                )


def check_baseline(pair: Pair, member: Member, outline: Outline, spec: PairSpec) -> None:
    if not outline.is_simple():
        raise InputError(
            f"pair.teeth: the tool cuts through the {member.label}'s tooth at its root. "
            "Use more teeth, a thicker tooth or larger pressure angles."
        )
    clearance = pair.clearance(member, outline.root_radius)
    if clearance < -1e-9 * pair.module:
        raise InputError(
            f"rack.dedendum_factor: the {member.mate.label}'s tip reaches {-clearance:.4f} mm into the "
            f"{member.label}'s root; the clearance must be at least 0. Cut deeper or lower {tip_key(spec)}."
        )
    overlap = tip_overlap(pair, member, outline)
    if overlap > CHORD_TOLERANCE * pair.module:
        key = "rack.tip_radius_factor" if spec.rack else tip_key(spec)
        message = (
            f"{key}: the {member.mate.label}'s tip runs {overlap:.4f} mm into the {member.label}'s fillet "
            "(interference); it must clear. Use a smaller tool radius, a deeper cut or a lower tip."
        )
        raise Interference(message, pair.gears) if pair.internal else InputError(message)
    if outline.rim is not None and outline.rim < LEAST_RIM * pair.module:
        key, bound = ("rim_diameter", "least") if outline.internal else ("bore_diameter", "most")
        limit = 2 * (outline.root_radius - pair.gears[member].sign * LEAST_RIM * pair.module)
        raise InputError(
            f"pair.{key}: leaves no rim under the {member.label}'s root diameter of "
            f"{2 * outline.root_radius:.3f} mm; the {bound} is {limit:.3f} mm."
        )
