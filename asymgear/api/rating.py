"""Safety factors of a design or of a finished run."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from asymgear.api.runs import analyze
from asymgear.design.arguments import OneOrTwo, checked_two
from asymgear.design.design import Design, DesignSource, load_design
from asymgear.errors import InputError
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Both, Kind
from asymgear.optimizer.fillet import OptimizedFillet
from asymgear.optimizer.state import Phase, SearchState, Stop
from asymgear.pipeline.checks import conclude
from asymgear.pipeline.rating import comparable_model, with_iso, with_warnings
from asymgear.pipeline.result import GearResult, Result
from asymgear.pipeline.three_d import with_three_d
from asymgear.pipeline.train import LoadedPair
from asymgear.rating.conversion import Conversion
from asymgear.solver.root_stress import RootStress, root_stress
from asymgear.storage.folder import RESULT_FILE
from asymgear.storage.reader import SavedRun, load_run

_LEAST_SAFETY, _MOST_SAFETY = 0.01, 1000.0


def rate(
    source: DesignSource | Result,
    overrides: Mapping[str, Any] | None = None,
    *,
    iso: bool = True,
    root_safety: OneOrTwo | None = None,
    flank_safety: OneOrTwo | None = None,
    three_d: bool = False,
) -> Result:
    """Rate the comparable symmetric pair by ISO 6336, and convert its safety factors: see the result's `rating`.

    A run, given as its folder or its result, is rated with its final fillets; a design, with its baseline fillets.
    Nothing is written. `overrides` are as for `load_design`, but cannot change the gears of a run.

    `root_safety` and `flank_safety` are the comparable pair's S_F and S_H (pinion, gear) from another program, and
    take the place of ISO's. With both, or without `iso`, ISO 6336 is left out.
    """
    given = _safety("root_safety", root_safety), _safety("flank_safety", flank_safety)
    result = _solved(source, overrides or {})
    before = _conversion(result)
    rating = Conversion(before.comparable, before.C_F, before.C_H, root_safety=given[0], flank_safety=given[1])
    rating = (with_iso if iso and None in given else with_warnings)(result.design, result.pair, rating)
    warnings = (*(text for text in result.warnings if text not in before.warnings), *rating.warnings)
    result = replace(result, rating=rating, warnings=warnings, folder=None)
    return with_three_d(result) if three_d else result


def _solved(source: DesignSource | Result, overrides: Mapping[str, Any]) -> Result:
    if isinstance(source, Result):
        return reloaded(source, overrides) if overrides else source
    if isinstance(source, str | PathLike):
        path = Path(source)
        if path.is_dir() or (path.name == RESULT_FILE and path.is_file()):
            return reloaded(path if path.is_dir() else path.parent, overrides)
    design = load_design(source, overrides)
    if design.pair.kind is Kind.LANTERN:
        raise InputError("pair.kind: ISO 6336 rates external and internal involute pairs, not lantern gears.")
    result = analyze(design)
    assert isinstance(result, Result)
    return result


def _conversion(result: Result) -> Conversion:
    if result.rating is not None:
        return result.rating
    refusal = "There is no comparable symmetric pair, so the pair cannot be rated."
    try:
        comparable_model(LoadedPair(result.design, result.gearset))
    except InputError as error:
        raise InputError(f"{refusal} For that pair: {error}") from error
    raise InputError(f"{refusal} Its outline cannot be meshed.")


def _safety(name: str, given: OneOrTwo | None) -> Both | None:
    key = f"{name} (--{name.replace('_', '-')})"
    return None if given is None else checked_two(key, given, _LEAST_SAFETY, _MOST_SAFETY)


def reloaded(run: Result | Path, overrides: Mapping[str, Any]) -> Result:
    """Raises InputError where the overrides would change the gears, or the folder is no finished run."""
    source = run if isinstance(run, Result) else load_run(run)
    gearset = source.gearset if isinstance(source, Result) else source.model.gearset
    model = LoadedPair(_same_gears(source.design, overrides), gearset)
    pinion, gear = (
        _resolved(model, member, source.gears[member]) if isinstance(source, Result) else _saved(model, member, source)
        for member in Member
    )
    return conclude(model, (pinion, gear))


def _same_gears(design: Design, overrides: Mapping[str, Any]) -> Design:
    if not overrides:
        return design
    changed = design.with_values(overrides)
    fixed = ("pair", "fillet", "search", "balance")
    if any(getattr(changed, name) != getattr(design, name) for name in fixed):
        keys = [key for key in overrides if key.lower().startswith(("pair", "rack", "fillet", "search"))]
        raise InputError(
            f"{', '.join(keys or overrides)}: a run's gears are fixed; only [load], [material], [model] and [rating] "
            "can be set. Optimize the changed design, or rate its design file."
        )
    return changed


def _stress(baseline: RootStress, outline: Outline) -> RootStress:
    return baseline if outline == baseline.outline else root_stress(outline, baseline.loading)


def _resolved(model: LoadedPair, member: Member, gear: GearResult) -> GearResult:
    baseline = model.baseline(member)
    search = gear.search and replace(gear.search, stress=_stress(baseline, gear.search.stress.outline))
    drawing = gear.drawing and replace(gear.drawing, stress=_stress(baseline, gear.drawing.stress.outline))
    return GearResult(baseline, search, drawing)


def _saved(model: LoadedPair, member: Member, run: SavedRun) -> GearResult:
    if "imported" in run.document[member.label]:
        raise InputError(
            f"{run.folder}: the {member.label}'s outline came from a file that the folder does not hold. Give "
            f"load.speed to `asymgear analyze --{member.label}-outline`, which then rates that outline."
        )
    baseline, record = model.baseline(member), run.document[member.label].get("search")
    if record is None:
        return GearResult(baseline)
    stress = _stress(baseline, run.outlines[member])
    try:
        state = SearchState(Phase.DONE, (), (), evaluations=record["evaluations"], stop=Stop(record["stop"]))
        search = OptimizedFillet(
            stress, record["improved"], state, tuple(record["binding"]), record["level"], record["tolerance_rise"]
        )
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(f"{run.folder / RESULT_FILE} is damaged ({error}). Run the design again.") from error
    return GearResult(baseline, search)
