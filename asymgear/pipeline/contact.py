"""What a result must say where its stresses rest on teeth sharing the load."""

from dataclasses import replace

from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.pipeline.result import GearResult
from asymgear.pipeline.train import LoadedPair
from asymgear.solver.criteria import StressCriterion, stress_criteria
from asymgear.solver.cycle_loads import cycle_cases
from asymgear.solver.hertz import hertz_pressure, relative_curvature
from asymgear.solver.loads import normal_force
from asymgear.solver.mesh_cycle import MeshCycle, cycles_of
from asymgear.solver.root_stress import RootStress, solve_once

_HOLDS = 0.015  # how far the whole cycle may exceed the reported stress unremarked
_PEAK = 1.05


def sharing_warnings(model: LoadedPair, gears: tuple[GearResult, GearResult]) -> list[str]:
    """The premise of load sharing, and a check of the final fillets over the whole cycle with their own shares."""
    warnings = [_premise(cycle) for cycle in model.shared.values()]
    cycles = model.shared | _cycles_near_a_base_circle(model)
    warnings += [_outer_peak(c) for c in cycles.values() if c.contact_stress > _PEAK * c.inner_contact_stress]
    if not model.shared or all(gear.rated is gear.baseline for gear in gears):
        return warnings
    cycles = cycles_of(model.design, model.gearset.pair, (gears[0].rated.outline, gears[1].rated.outline))
    for member in Member:
        excess, criterion = cycle_excess(gears[member].rated, member, [cycles[side] for side in model.shared])
        if excess > _HOLDS:
            warnings.append(
                f"Over the whole mesh cycle, with the load shares of its final fillet, the {member.label}'s "
                f"{criterion.label} stress is {excess:.1%} above the one reported."
            )
    return warnings


def _cycles_near_a_base_circle(model: LoadedPair) -> dict[Side, MeshCycle]:
    """The flanks where half the load at an end of the path passes the rated stress."""
    pair, design, sides = model.gearset.pair, model.design, []
    for side, torque in design.load.torques.items():
        contact = pair.contact(Member.PINION, side)
        curvature = max(relative_curvature(pair, side, roll) for roll in (contact.lowest, contact.highest))
        force = normal_force(pair, side, torque) / pair.common_face_width
        if hertz_pressure(force / 2, curvature, design.materials) > _PEAK * model.contact_stresses[side]:
            sides.append(side)
    return {side: model.baseline_cycles[side] for side in sides}


def _premise(cycle: MeshCycle) -> str:
    return (
        f"The {cycle.side.label} contact ratio is {cycle.pair.contact_ratio(cycle.side):.3f}, so the stresses take the "
        f"load as shared by exact involutes. Pitch errors or tip relief that are not small beside the "
        f"{1000 * cycle.approach.min():.3g} µm by which the teeth give way will raise them."
    )


def _outer_peak(cycle: MeshCycle) -> str:
    return (
        f"The {cycle.side.label} flanks' contact stress peaks at {cycle.contact_stress:.4g} MPa toward an end of the "
        f"path, near a base circle. Where ISO 6336 rates them, it is {cycle.inner_contact_stress:.4g} MPa."
    )


def cycle_excess(stress: RootStress, member: Member, cycles: list[MeshCycle]) -> tuple[float, StressCriterion]:
    """The most by which a stress over these cycles exceeds that under its own cases, on one mesh."""
    own = stress.loading.cases
    every = tuple(case for cycle in cycles for case in cycle_cases(cycle, member, stress.outline))
    both = solve_once(stress.outline, replace(stress.loading, cases=own + every), 1.3)
    excess = (
        both.peaks / stress_criteria(both.surface[: len(own)], stress.loading.mean_stress_sensitivity).max(axis=1) - 1
    )
    return float(excess.max()), StressCriterion(int(excess.argmax()))
