"""Solving the comparable symmetric pair of a design."""

from dataclasses import replace

from asymgear.design.design import Design
from asymgear.design.rating_table import RatingTable
from asymgear.errors import InputError
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import Both, FilletLimits
from asymgear.pipeline.train import LoadedPair
from asymgear.rating.comparable import comparable_spec, is_standard
from asymgear.rating.conversion import ComparablePair, Conversion
from asymgear.rating.spur_pair import rate_comparable
from asymgear.solver.mesh_cycle import shares_load


def comparable_model(model: LoadedPair) -> LoadedPair:
    """The comparable pair under the same load. Raises InputError where there is none."""
    design = model.design
    spec = comparable_spec(design.pair, model.gearset)
    if spec is design.pair:
        return model
    return LoadedPair.of(replace(design, pair=spec, fillet=replace(design.fillet, limits=FilletLimits(0.0, 0.0, 0.0))))


def solve_comparable(model: LoadedPair, baselines: Both) -> ComparablePair:
    """`baselines` are the design's own tensile stresses, which serve where it is its own comparable pair."""
    other = comparable_model(model)
    pinion, gear = baselines if other is model else (other.baseline(member).tensile for member in Member)
    return ComparablePair(other.design.pair, other.gearset, (pinion, gear), _rated_contact(other, model))


def _rated_contact(other: LoadedPair, model: LoadedPair) -> float:
    """The comparable pair's contact stress where the standards rate it.

    With shared load its worst may lie near a base circle. Its safety factor knows nothing of that peak, which would
    pass into C_H as a gain.
    """
    inner = {} if other is model else {side: cycle.inner_contact_stress for side, cycle in other.shared.items()}
    return max((other.contact_stresses | inner).values())


def with_iso(design: Design, pair: Pair, conversion: Conversion) -> Conversion:
    """Raises InputError where input is missing or the standard cannot rate the comparable pair."""
    try:
        iso = rate_comparable(design, conversion.comparable)
    except InputError as error:
        if is_standard(design.pair) or str(error).startswith(("load.", "rating.")):
            raise
        raise InputError(f"{error} (of the comparable symmetric pair)") from error
    return with_warnings(design, pair, replace(conversion, iso=iso))


def with_iso_if_possible(design: Design, pair: Pair, conversion: Conversion) -> tuple[Conversion, tuple[str, ...]]:
    """For a run, which a rating must not fail. Also those of the rating's warnings that belong with the run's own.

    That is all of them where the design has a `[rating]` table.
    """
    asked = design.rating != RatingTable()
    if design.load.speed is None:
        remarks: tuple[str, ...] = ()
        if asked:
            remarks = ("[rating] has no effect without load.speed, which the safety factors need.",)
        return replace(conversion, warnings=remarks), remarks
    try:
        rated = with_iso(design, pair, conversion)
    except InputError as error:
        remarks = (f"There are no safety factors by ISO 6336. {error}",)
        return replace(conversion, warnings=remarks), remarks
    return rated, rated.warnings if asked else ()


def with_warnings(design: Design, pair: Pair, conversion: Conversion) -> Conversion:
    """The conversion with all that limits its safety factors."""
    warnings = _conversion_warnings(design, pair, conversion)
    if conversion.iso is not None:
        if (design.load.coast_torque or 0.0) > design.load.torque:
            warnings.append("load.coast_torque is the larger torque, so ISO 6336 rates it, reversed by load.torque.")
        warnings += conversion.iso.warnings
    elif design.rating != RatingTable():
        warnings.append("[rating] has no effect, since ISO 6336 is left out.")
    return replace(conversion, warnings=(*warnings, *_shortfalls(conversion)))


def _shortfalls(conversion: Conversion) -> list[str]:
    failures = (("S_F", conversion.S_F, "root breakage"), ("S_H", conversion.S_H, "pitting"))
    return [
        f"The {member.label}'s {symbol} is {value:.3f}, below 1: it is not safe against {failure}."
        for symbol, values, failure in failures
        for member, value in zip(Member, values or (), strict=False)
        if value < 1
    ]


def _conversion_warnings(design: Design, pair: Pair, conversion: Conversion) -> list[str]:
    """Where the coefficients say less than they seem to."""
    warnings, other = [], conversion.comparable.gearset.pair
    if shares_load(pair, Side.DRIVE) and not shares_load(other, Side.DRIVE):
        warnings.append(
            f"The comparable pair's contact ratio is {other.contact_ratio(Side.DRIVE):.3f}, so its rating counts on no "
            "load sharing. C_F and C_H credit this pair with all of it, which takes accurate teeth."
        )
    if any(design.rating.idler or ()) and not design.load.coast_torque and abs(pair.asymmetry_factor - 1) > 1e-9:
        warnings.append(
            "rating.idler loads both flanks, but C_F and C_H are those of the drive flanks alone. "
            "Give load.coast_torque to have the coast flanks count."
        )
    return warnings
