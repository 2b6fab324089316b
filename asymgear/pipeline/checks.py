"""From two solved gears to the complete result: the rating and the warnings."""

from asymgear.design.settings import BoreSupport
from asymgear.errors import InputError, ShapeError
from asymgear.geometry.pair import Member
from asymgear.mesher.sector import has_thin_rim
from asymgear.pipeline.balance import balance_warnings
from asymgear.pipeline.contact import sharing_warnings
from asymgear.pipeline.rating import solve_comparable, with_iso_if_possible
from asymgear.pipeline.result import GearResult, Result
from asymgear.pipeline.train import LoadedPair
from asymgear.rating.conversion import convert
from asymgear.solver.root_stress import RootStress

_STRONGEST_ROOT = 2500.0  # MPa: about the static strength of a case-hardened root
_STRONGEST_FLANK = 4000.0  # MPa: a hardened flank is dented here
_FEEBLEST_ROOT = 0.5  # MPa


def conclude(model: LoadedPair, gears: tuple[GearResult, GearResult]) -> Result:
    warnings = [*model.design.warnings, *model.gearset.warnings]
    contact_stress = max(model.contact_stresses.values())
    for member in Member:
        warnings += gear_warnings(member, gears[member])
    warnings += balance_warnings(model.design, gears)
    warnings += load_warnings(max(gear.final.tensile for gear in gears), contact_stress)
    warnings += sharing_warnings(model, gears)
    try:
        comparable = solve_comparable(model, (gears[0].baseline.tensile, gears[1].baseline.tensile))
        rating = convert(comparable, (gears[0].rated.tensile, gears[1].rated.tensile), contact_stress)
        rating, remarks = with_iso_if_possible(model.design, model.gearset.pair, rating)
        warnings += remarks
    except (InputError, ShapeError) as error:
        rating = None
        warnings.append(f"There is no comparable symmetric pair, and so no C_F or C_H. For that pair: {error}")
    return Result(model.design, model.gearset, gears, model.contact_stresses, rating, tuple(warnings))


def gear_warnings(member: Member, gear: GearResult) -> list[str]:
    warnings = list(gear.search.warnings) if gear.search else []
    warnings += gear.drawing.warnings if gear.drawing else ()
    warnings += _rim_warnings(member, gear.rated)
    return warnings + mesh_warnings(member, max(gear.baseline, gear.final, key=lambda stress: stress.mesh_error))


def mesh_warnings(member: Member, stress: RootStress) -> list[str]:
    error, wanted = stress.mesh_error, stress.loading.model.mesh_error
    text = (
        f"The {member.label}'s stresses still changed by {error:.2%} on the finest mesh, "
        f"more than model.mesh_error ({wanted:.2%})."
    )
    return [text] if error >= wanted else []


def _rim_warnings(member: Member, stress: RootStress) -> list[str]:
    outline, sector = stress.outline, stress.loading.sector
    if not has_thin_rim(outline) or sector.bore_support is BoreSupport.FIXED:
        return []
    if stress.rim_stress is None:
        return [f"The {member.label} has so few teeth that it is modelled whole and held on its bore."]
    warnings = [
        f"The {member.label}'s rim is thin and modelled free to bend, which adds compression in the fillet: judge it "
        "by the fatigue stress, not the tensile. For a gear on a shaft or in a housing, set "
        'model.bore_support = "fixed".'
    ]
    if stress.rim_stress > stress.tensile:
        warnings.append(
            f"The back of the {member.label}'s thin rim carries {stress.rim_stress:.4g} MPa, more than its fillet "
            f"({stress.tensile:.4g} MPa). Neither the search nor C_F counts that stress: thicken the rim."
        )
    return warnings


def load_warnings(root_stress: float, contact_stress: float) -> list[str]:
    stresses = f"A root stress of {root_stress:.4g} MPa with a contact stress of {contact_stress:.4g} MPa"
    units = "Check that load.torque is in N·m and lengths are in mm."
    if root_stress > _STRONGEST_ROOT or contact_stress > _STRONGEST_FLANK:
        return [f"{stresses} is past the strength of any gear steel. {units}"]
    return [f"{stresses} is next to no load. {units}"] if root_stress < _FEEBLEST_ROOT else []
