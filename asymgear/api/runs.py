"""A design file to start from."""

import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from asymgear.design.design import Design, DesignSource, load_design
from asymgear.errors import InputError
from asymgear.examples import example_path
from asymgear.export.files import refuse_overwrite, write_text
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Kind
from asymgear.parallel.worker import worker_count
from asymgear.pipeline.balance import balanced
from asymgear.pipeline.checks import conclude
from asymgear.pipeline.result import GearResult, Result
from asymgear.pipeline.search import Reporter, in_turn, side_by_side
from asymgear.pipeline.three_d import with_three_d
from asymgear.pipeline.train import LoadedPair
from asymgear.storage.checkpoint import Checkpoint, Job, State, Status, parsed, read_checkpoint
from asymgear.storage.checkpointer import RunCheckpointer, SavedSearch
from asymgear.storage.folder import (
    CHECKPOINT_FILE,
    DESIGN_FILE,
    JOURNAL_FILE,
    RESULT_FILE,
    check_free,
    check_spared,
    is_busy,
    locked,
    manifest_files,
    replacing,
)
from asymgear.storage.writer import RUN_FILES, check_unedited, load_writers, new_run, write_files, write_run
from asymgear.studies.lantern.result import LanternResult
from asymgear.studies.lantern.study import analyze_lantern


def init(path: str | os.PathLike[str] = "design.toml", *, overwrite: bool = False) -> Path:
    """Write a commented design file that runs as it is, and return its path."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{target}: is a folder. Give a file's name, such as {target / 'design.toml'}.")
    refuse_overwrite([target], overwrite)
    write_text(target, example_path("template").read_text(encoding="utf-8"))
    return target


FilePath = str | PathLike[str]


def analyze(
    design: DesignSource,
    *,
    pinion_outline: FilePath | None = None,
    gear_outline: FilePath | None = None,
    three_d: bool = False,
    out: FilePath | None = None,
    overwrite: bool = False,
) -> Result | LanternResult:
    """The baseline's stresses, the contact stress and the conversion coefficients.

    An outline is a DXF or CSV file whose fillet is analyzed beside the baseline. With `out`, a run folder is written.
    `three_d` adds the root stress across the face.
    """
    design, files = load_design(design), (pinion_outline, gear_outline)
    drawn = any(file is not None for file in files)
    if design.pair.kind is Kind.LANTERN:
        if drawn:
            raise InputError('pair.kind: a "lantern" pair has no free fillet, so it takes no outline file.')
        if three_d:
            raise InputError('pair.kind: the 3-D check is for external and internal pairs, not for a "lantern" pair.')
        return analyze_lantern(design, out, overwrite)
    if out is not None:
        for file in filter(None, files):
            check_spared(Path(out), RUN_FILES, Path(file))
        check_free(Path(out), RUN_FILES, overwrite)
    model = LoadedPair.of(_as_drawn(design) if drawn else balanced(design))
    pinion, gear = (_gear_result(model, member, files[member]) for member in Member)
    result = conclude(model, (pinion, gear))
    if three_d:
        result = with_three_d(result)
    if out is None:
        return result
    write_run(result, Path(out), overwrite)
    return replace(result, folder=Path(out))


def _as_drawn(design: Design) -> Design:
    if design.balance and design.pair.tooth_thickness is None:
        raise InputError(
            "pair.balance: an outline file fixes the thickness. Give pair.tooth_thickness, as a run's design.toml does."
        )
    return design


def _gear_result(model: LoadedPair, member: Member, file: FilePath | None) -> GearResult:
    if file is None:
        return GearResult(model.baseline(member))
    from asymgear.studies.outline_import.study import import_outline

    imported = import_outline(model, member, file)
    return GearResult(model.baseline(member), drawing=imported)


def optimize(
    design: DesignSource | None = None,
    *,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    workers: int | None = None,
    progress: Reporter | None = None,
) -> Result:
    """Optimize both fillets of a design, or of the shipped example.

    With `out`, a run folder is written there, and `resume` can finish the run if it is stopped. The gears are searched
    side by side in two processes unless `workers` is 1 or there is one core; the result is the same.
    """
    processes, checked = worker_count(workers), load_design(design)
    if out is None:
        return _search(checked, RunCheckpointer(None, SavedSearch.of(checked)), processes, progress)
    if not checked.balance:
        LoadedPair.of(checked)  # a pair that does not exist is refused before its folder is made
    with new_run(checked, Path(out), overwrite) as checkpointer:
        return _written(_search(checked, checkpointer, processes, progress), Path(out), checkpointer)


def resume_run(folder: Path, checkpoint: Checkpoint | None, workers: int | None, progress: Reporter | None) -> Result:
    """Without a checkpoint the run starts over from its design.toml. The caller holds the folder's lock."""
    processes = worker_count(workers)
    if checkpoint is None:
        saved = SavedSearch.of(load_design(folder / DESIGN_FILE))
    else:
        saved = parsed(SavedSearch, checkpoint.content, folder)
    if checkpoint and checkpoint.status.state is State.FINISHED and (folder / RESULT_FILE).exists():
        return replace(_search(saved.design, RunCheckpointer(None, saved), 1, progress), folder=folder)
    check_unedited(folder, saved)
    checkpointer = RunCheckpointer(folder, saved)
    checkpointer.save()
    return _written(_search(saved.design, checkpointer, processes, progress), folder, checkpointer)


def _search(design: Design, checkpointer: RunCheckpointer, processes: int, progress: Reporter | None) -> Result:
    """Go on from the keeper's state."""
    if design.balance and checkpointer.saved.thickness is None:
        design = balanced(design, lambda _: checkpointer.save())
        checkpointer.keep_thickness(design.pair.tooth_thickness)
    model, starts, gears = LoadedPair.of(design), checkpointer.saved.states, {}
    if processes == 1:
        steps = in_turn(model, starts, checkpointer.keep)
    else:
        steps = side_by_side(model, starts, checkpointer.keep, load_writers if checkpointer.folder else lambda: None)
    with closing(steps):
        for step in steps:
            if progress is not None:
                progress(step.progress)
            if step.result is not None:
                gears[step.member] = step.result
    return conclude(model, (gears[Member.PINION], gears[Member.GEAR]))


def _written(result: Result, folder: Path, checkpointer: RunCheckpointer) -> Result:
    with replacing(folder, keep={CHECKPOINT_FILE}) as stage:
        write_files(result, stage)
    checkpointer.save(State.FINISHED)
    return replace(result, folder=folder)


if TYPE_CHECKING:
    from asymgear.pipeline.result import Result
    from asymgear.studies.sweep.result import SweepResult


def status(run: str | PathLike[str]) -> Status:
    """The progress, the best so far and the time left of the run or sweep in a folder."""
    folder = Path(run)
    busy, checkpoint = is_busy(folder), read_checkpoint(folder)
    if checkpoint is None:
        return _status_without_checkpoint(folder, busy)
    if checkpoint.status.state is State.RUNNING and not busy:
        return replace(checkpoint.status, state=State.STOPPED)
    return checkpoint.status


def resume(
    run: str | PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Any], None] | None = None,
) -> "Result | SweepResult":
    """Finish the run or sweep in a folder, with the result that it would have had unbroken.

    The arguments are those of `optimize` or `sweep`. A finished run is returned, and its folder left as it is.
    """
    folder = Path(run)
    kind = _kind(folder, read_checkpoint(folder))
    if kind is Job.RUN and scheduler is not None:
        raise InputError(f"scheduler: {folder} is a single run, and only a sweep can use a cluster.")
    with locked(folder):
        checkpoint = read_checkpoint(folder)
        if kind is Job.RUN:
            pass

            return resume_run(folder, checkpoint, workers, progress)
        from asymgear.parallel.pool import open_pool
        from asymgear.studies.sweep.study import finish_sweep

        with closing(open_pool(workers, scheduler)) as pool:
            return finish_sweep(folder, pool, checkpoint.status.seconds if checkpoint else 0.0, progress)


def _kind(folder: Path, checkpoint: Checkpoint | None) -> Job:
    if checkpoint is not None:
        return checkpoint.status.kind
    if (folder / JOURNAL_FILE).is_file():
        return Job.SWEEP
    if (folder / RESULT_FILE).is_file():
        raise InputError(f"{folder} holds a finished result and no {CHECKPOINT_FILE}: there is nothing to resume.")
    if DESIGN_FILE in manifest_files(folder) and (folder / DESIGN_FILE).is_file():
        return Job.RUN
    cause = f"it has no {CHECKPOINT_FILE}" if folder.is_dir() else "there is no such folder"
    raise InputError(f"{folder} is not the folder of a run or a sweep: {cause}.")


def _status_without_checkpoint(folder: Path, busy: bool) -> Status:
    """An analysis keeps none, and a job may be killed before it writes its first."""
    if (folder / RESULT_FILE).is_file():
        return Status(Job.RUN, folder.resolve().name, State.FINISHED, 1.0, 0.0, 0.0)
    return Status(_kind(folder, None), folder.resolve().name, State.RUNNING if busy else State.STOPPED, 0.0, 0.0, None)
