"""Rating each mesh: its comparable symmetric pair, C_F and C_H, and the safety factors."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from asymgear.design.design import Design
from asymgear.design.rating_table import RatingTable
from asymgear.errors import InputError, Message, ShapeError
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import Both, FilletLimits
from asymgear.pipeline.result import GearResult, MeshResult
from asymgear.pipeline.train import GearTrain, LoadedPair
from asymgear.rating.comparable import ComparablePair, Conversion, comparable_spec, convert, is_standard
from asymgear.rating.spur_pair import rate_comparable
from asymgear.solver.mesh_cycle import shares_load


@dataclass(frozen=True)
class RatingRequest:
    """How a job is rated. As it stands, it is rated as far as its input allows, and warned of the rest."""

    required: bool = False
    """Whether a pair that cannot be rated is refused."""
    iso: bool = True
    root_safety: Both | None = None
    """The comparable pair's S_F from another program, which takes the place of ISO's."""
    flank_safety: Both | None = None
    """The same for S_H."""


def rate_meshes(
    train: GearTrain, gears: tuple[GearResult, ...], meshes: tuple[MeshResult, ...], request: RatingRequest
) -> tuple[MeshResult, ...]:
    """The meshes with their ratings, and with the warnings that belong with the job's own."""
    return tuple(_rated(mesh, gears, request) for mesh in meshes) if train.rated else meshes


def _rated(mesh: MeshResult, gears: tuple[GearResult, ...], request: RatingRequest) -> MeshResult:
    design, pair = mesh.model.design, mesh.model.pair
    if pair.contact_ratio(Side.DRIVE) < 1 - 1e-9:
        unrated = Message("A pair with a contact ratio below 1 is not rated: it has no C_F, C_H or safety factors.")
        if request.required:
            raise InputError(unrated)
        return replace(mesh, warnings=(*mesh.warnings, unrated))
    try:
        comparable = solve_comparable(mesh.model, (gears[0].baseline.tensile, gears[1].baseline.tensile))
    except (InputError, ShapeError) as error:
        if request.required:
            text = f"There is no comparable symmetric pair, so the pair cannot be rated. For that pair: {error}"
            raise InputError(text) from error
        warning = Message(f"There is no comparable symmetric pair, and so no C_F or C_H. For that pair: {error}")
        return replace(mesh, warnings=(*mesh.warnings, warning))
    rating = convert(comparable, (gears[0].rated.tensile, gears[1].rated.tensile), mesh.contact_stress)
    rating = replace(rating, root_safety=request.root_safety, flank_safety=request.flank_safety)
    if request.required:
        needs_iso = request.iso and None in (request.root_safety, request.flank_safety)
        rating = (_with_iso if needs_iso else _with_warnings)(design, pair, rating)
        warnings = rating.warnings
    else:
        rating, warnings = _with_iso_if_possible(design, pair, rating)
    return replace(mesh, rating=rating, warnings=(*mesh.warnings, *warnings))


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


def _with_iso(design: Design, pair: Pair, conversion: Conversion) -> Conversion:
    """Add ISO's rating of the comparable pair. Raises InputError where input is missing or ISO cannot rate it."""
    try:
        iso = rate_comparable(design, conversion.comparable)
    except InputError as error:
        if is_standard(design.pair) or error.message.key.partition(".")[0] in ("load", "rating"):
            raise
        raise InputError(error.message.at("In the comparable symmetric pair")) from error
    return _with_warnings(design, pair, replace(conversion, iso=iso))


def _with_iso_if_possible(design: Design, pair: Pair, conversion: Conversion) -> tuple[Conversion, tuple[Message, ...]]:
    """Rate a run, which a rating must not fail, and pick the warnings that belong with the run's own.

    That is all of them where the design has a `[rating]` table.
    """
    asked = design.rating != RatingTable()
    if design.load.speed is None:
        remarks: tuple[Message, ...] = ()
        if asked:
            remarks = (Message("[rating] has no effect without load.speed, which the safety factors need."),)
        return replace(conversion, warnings=remarks), remarks
    try:
        rated = _with_iso(design, pair, conversion)
    except InputError as error:
        remarks = (Message(f"There are no safety factors by ISO 6336. {error}"),)
        return replace(conversion, warnings=remarks), remarks
    return rated, rated.warnings if asked else ()


def _with_warnings(design: Design, pair: Pair, conversion: Conversion) -> Conversion:
    """The conversion with all that limits its safety factors."""
    warnings = list(_conversion_warnings(design, pair, conversion))
    if conversion.iso is not None:
        if (design.load.coast_torque or 0.0) > design.load.torque:
            text = "is the larger torque, so ISO 6336 rates it, reversed by load.torque."
            warnings.append(Message(text, "load.coast_torque"))
        warnings += conversion.iso.warnings
    elif design.rating != RatingTable():
        warnings.append(Message("[rating] has no effect, since ISO 6336 is left out."))
    return replace(conversion, warnings=(*warnings, *_shortfalls(conversion)))


def _shortfalls(conversion: Conversion) -> Iterator[Message]:
    for symbol, values, failure in (("S_F", conversion.S_F, "root breakage"), ("S_H", conversion.S_H, "pitting")):
        for member, value in zip(Member, values or (), strict=False):
            if value < 1:
                text = f"The {member.label}'s {symbol} is {value:.3f}, below 1: it is not safe against {failure}."
                yield Message(text, member=member.label)


def _conversion_warnings(design: Design, pair: Pair, conversion: Conversion) -> Iterator[Message]:
    """Warn where the coefficients say less than they seem to."""
    other = conversion.comparable.gearset.pair
    if shares_load(pair, Side.DRIVE) and not shares_load(other, Side.DRIVE):
        yield Message(
            f"The comparable pair's contact ratio is {other.contact_ratio(Side.DRIVE):.3f}, so its rating counts on no "
            "load sharing. C_F and C_H credit this pair with all of it, which takes accurate teeth."
        )
    if any(design.rating.idler or ()) and not design.load.coast_torque and abs(pair.asymmetry_factor - 1) > 1e-9:
        yield Message(
            "loads both flanks, but C_F and C_H are those of the drive flanks alone. "
            "Give load.coast_torque to have the coast flanks count.",
            "rating.idler",
        )
