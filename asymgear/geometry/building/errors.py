"""The checks that a pair must pass to exist. Each raises InputError with the key to change."""

from asymgear.errors import InputError, Message
from asymgear.geometry.building.tips import tip_key
from asymgear.geometry.flank import Side
from asymgear.geometry.interference import Interference, encloses_ring_tips, involute_margin, tip_margin, tip_overlap
from asymgear.geometry.outline import CHORD_TOLERANCE, Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import LEAST_RIM, FilletLimits, PairSpec


def check_interference(pair: Pair, spec: PairSpec) -> None:
    """Refuse an internal pair whose gears cannot turn. Gears that can, can also be pushed together along their axes."""
    if pair.internal and (cause := _interference(pair)):
        raise Interference(Message(cause, tip_key(spec), pair.name(Member.GEAR)), pair.gears)


def _interference(pair: Pair) -> str:
    """The first kind of interference that an internal pair has, in words; or nothing."""
    inner = pair.name(Member.PINION)
    for side in Side:
        if involute_margin(pair, side) < -1e-9 * pair.module:
            where = f"the start of the {inner}'s {side.label} involute"
            return f"the ring's tip reaches past {where} (involute interference)."
    if encloses_ring_tips(pair):
        return f"the {inner} does not fit into the ring; teeth overlap opposite the mesh (assembly interference)."
    if tip_margin(pair) < 0:
        overlap = -tip_margin(pair)
        return f"the tips of {inner} and ring overlap by {overlap:.4f} mm as they leave the mesh (tip interference)."
    return ""


def check_contact(pair: Pair, spec: PairSpec) -> None:
    """Refuse a drive contact ratio below 1, and coast flanks that never touch."""
    ratio = pair.contact_ratio(Side.DRIVE)
    if ratio < 1 - 1e-9:
        undercut = any(side is Side.DRIVE for _, side, _ in pair.undercuts)
        thicken = f"Undercut shortens the contact: use more teeth or thicken the {pair.name(Member.PINION)}"
        remedy = thicken if undercut else "Raise the tips"
        raise InputError(
            f"the drive contact ratio is {ratio:.3f}; it must be at least 1. "
            f"{remedy}, or change {pair.names.key('drive_angle')}.",
            key=tip_key(spec),
        )
    if pair.contact_ratio(Side.COAST) <= 0:
        raise InputError(
            "no working coast flank is left; its contact ratio must be above 0.", key=pair.names.key("coast_angle")
        )


def check_margin(pair: Pair, limits: FilletLimits) -> None:
    """Refuse a form margin that is longer than the involute below the start of active profile."""
    for member in Member:
        gear = pair.gears[member]
        for side in () if gear.internal else Side:
            flank, path = gear.flanks[side], pair.tip_path(member)
            start = path.form_rolls[side] if path.undercut[side] else 0.0
            most = (flank.radius(pair.contact(member, side).lowest) - flank.radius(start)) / pair.module
            if limits.form_margin_factor > most + 1e-9:
                raise InputError(
                    f"the {pair.name(member)}'s {side.label} involute ends {most:.4f} modules "
                    "below its start of active profile, so that is the most.",
                    key="fillet.form_margin_factor",
                    member=pair.name(member),
                )


def check_baseline(pair: Pair, member: Member, outline: Outline, spec: PairSpec) -> None:
    """Refuse a baseline that cuts through the tooth or the rim, or that the mate's tip runs into."""
    if not outline.is_simple():
        raise InputError(
            f"the tool cuts through the {pair.name(member)}'s tooth at its root. "
            "Use more teeth, a thicker tooth or larger pressure angles.",
            key=pair.names.key("teeth"),
            member=pair.name(member),
        )
    clearance = pair.clearance(member, outline.root_radius)
    if clearance < -1e-9 * pair.module:
        raise InputError(
            f"the {pair.name(member.mate)}'s tip reaches {-clearance:.4f} mm into the "
            f"{pair.name(member)}'s root; the clearance must be at least 0. Cut deeper or lower {tip_key(spec)}.",
            key="rack.dedendum_factor",
            member=pair.name(member),
        )
    overlap = tip_overlap(pair, member, outline)
    if overlap > CHORD_TOLERANCE * pair.module:
        key = "rack.tip_radius_factor" if spec.rack else tip_key(spec)
        message = Message(
            f"the {pair.name(member.mate)}'s tip runs {overlap:.4f} mm into the {pair.name(member)}'s fillet "
            "(interference); it must clear. Use a smaller tool radius, a deeper cut or a lower tip.",
            key,
            pair.name(member),
        )
        raise Interference(message, pair.gears) if pair.internal else InputError(message)
    if outline.rim is not None and outline.rim < LEAST_RIM * pair.module:
        key, bound = ("rim_diameter", "least") if outline.internal else ("bore_diameter", "most")
        limit = 2 * (outline.root_radius - pair.gears[member].sign * LEAST_RIM * pair.module)
        raise InputError(
            f"leaves no rim under the {pair.name(member)}'s root diameter of "
            f"{2 * outline.root_radius:.3f} mm; the {bound} is {limit:.3f} mm.",
            key=pair.names.key(key),
            member=pair.name(member),
        )
