"""Checking a result in 3-D."""

from dataclasses import replace

from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.pipeline.rating import comparable_model
from asymgear.pipeline.result import Result, ThreeD
from asymgear.pipeline.train import LoadedPair
from asymgear.solver.root_stress import Loading
from asymgear.solver.solid import Face, FaceStress, face_stress

_SETTLED = 0.03  # the mesh error above which a 3-D stress draws a warning


def with_three_d(result: Result) -> Result:
    """The result with the stress across the face of its final outlines and of the comparable pair's."""
    pair = result.pair
    pinion, gear = (_solved(pair, m, result.gears[m].rated.outline, result.gears[m].rated.loading) for m in Member)
    ours = pinion, gear
    theirs = _comparable(result, ours) if result.rating else None
    warnings = [
        f"The {whose}{member.label}'s 3-D stresses still changed by {stress.mesh_error:.1%} on the finer mesh."
        for whose, stresses in (("", ours), ("comparable ", theirs or ()))
        for member, stress in zip(Member, stresses, strict=False)
        if stress.mesh_error > _SETTLED
    ]
    return replace(result, three_d=ThreeD(ours, theirs), warnings=(*result.warnings, *warnings))


def _comparable(result: Result, ours: tuple[FaceStress, FaceStress]) -> tuple[FaceStress, FaceStress]:
    """A gear that is its own comparable one is not solved again."""
    model = comparable_model(LoadedPair(result.design, result.gearset))
    pair, outlines = model.gearset.pair, model.gearset.baselines
    pinion, gear = (
        ours[m] if outlines[m] == result.gears[m].rated.outline else _solved(pair, m, outlines[m], model.loading(m))
        for m in Member
    )
    return pinion, gear


def _solved(pair: Pair, member: Member, outline: Outline, loading: Loading) -> FaceStress:
    return face_stress(outline, loading, Face(pair.gears[member].face_width, pair.common_face_width))
