"""Running a job into a folder: an analysis at once, and a search with a checkpoint from which it can go on."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from asymgear.design.design import Design
from asymgear.design.document import Document
from asymgear.design.reading import read_document
from asymgear.errors import InputError
from asymgear.export.files import write_text
from asymgear.parallel.worker import worker_count
from asymgear.pipeline.result import RunResult
from asymgear.pipeline.run import Job, SomeResult, run
from asymgear.pipeline.search import FilletSearch, Reporter, SearchStep
from asymgear.pipeline.train import TrainDesign
from asymgear.storage.checkpoint import Checkpoint, State, checksum, parsed
from asymgear.storage.checkpointer import RunCheckpointer, SavedSearch
from asymgear.storage.folder import (
    CHECKPOINT_FILE,
    DESIGN_FILE,
    RESULT_FILE,
    add_to_manifest,
    check_free,
    lock_output,
    manifest_files,
    remove_manifest_files,
)
from asymgear.storage.writer import RunKind, load_writers, write_run


def run_analysis(
    kind: RunKind[SomeResult], design: TrainDesign, job: Job, folder: Path | None, overwrite: bool
) -> SomeResult:
    """Run a job that keeps no checkpoint, and write it to the folder if there is one."""
    if folder is None:
        return run(kind, design, job)
    check_free(folder, kind.files, overwrite)
    result = run(kind, design, job)
    with lock_output(folder, kind.files, overwrite):
        return write_run(kind, result, folder)


def run_search(
    kind: RunKind[SomeResult],
    design: TrainDesign,
    folder: Path | None,
    overwrite: bool,
    workers: int | None,
    progress: Reporter | None,
) -> SomeResult:
    """Optimize every fillet. A folder gets a checkpoint at once, and keeps its earlier results until new ones come."""
    processes, saved = worker_count(workers), SavedSearch.of(design, kind.gear_names)
    if folder is None:
        return _search(kind, RunCheckpointer(None, saved, kind.gear_names), processes, progress)
    if not (isinstance(design, Design) and design.balance):
        kind.build(design)  # gears that do not exist are refused before their folder is made
    with lock_output(folder, kind.files, overwrite):
        fresh = not manifest_files(folder) and not any((folder / n).exists() for n in (DESIGN_FILE, CHECKPOINT_FILE))
        add_to_manifest(folder, [folder / CHECKPOINT_FILE, folder / DESIGN_FILE])
        checkpointer = RunCheckpointer(folder, replace(saved, earlier_design=_design_checksum(folder)), kind.gear_names)
        checkpointer.save()
        if not (folder / RESULT_FILE).exists():
            write_text(folder / DESIGN_FILE, design.to_toml())
        try:
            return _search(kind, checkpointer, processes, progress)
        except InputError:
            (folder / CHECKPOINT_FILE).unlink(missing_ok=True)
            if fresh:
                remove_manifest_files(folder)
            raise


def resume_search(
    kind_of: Callable[[Document], RunKind[Any]],
    folder: Path,
    checkpoint: Checkpoint | None,
    workers: int | None,
    progress: Reporter | None,
) -> RunResult:
    """Go on from the checkpoint, or without one start over from design.toml. The caller holds the folder's lock."""
    processes = worker_count(workers)
    if checkpoint is None:
        kind = kind_of(document := read_document(folder / DESIGN_FILE))
        saved = SavedSearch.of(kind.read(document), kind.gear_names)
    else:
        saved = parsed(SavedSearch, checkpoint.content, folder)
        kind = kind_of(Document(saved.document))
    if checkpoint and checkpoint.status.state is State.FINISHED and (folder / RESULT_FILE).exists():
        return replace(_search(kind, RunCheckpointer(None, saved, kind.gear_names), 1, progress), folder=folder)
    _check_unedited(kind, folder, saved)
    checkpointer = RunCheckpointer(folder, saved, kind.gear_names)
    checkpointer.save()
    return _search(kind, checkpointer, processes, progress)


def _search(
    kind: RunKind[SomeResult], checkpointer: RunCheckpointer, processes: int, progress: Reporter | None
) -> SomeResult:
    """Run the job from where the checkpointer stands, and write it to the checkpointer's folder if it has one."""

    def on_step(step: SearchStep) -> None:
        checkpointer.keep(step)
        if progress is not None:
            progress(step.progress)

    saved, folder = checkpointer.saved, checkpointer.folder
    search = FilletSearch(processes, checkpointer.states, on_step, load_writers if folder else lambda: None)
    job = Job(search, balance=saved.thickness is None, on_built=checkpointer.keep_thickness)
    result = run(kind, kind.read(saved.balanced_document), job)
    if folder is not None:
        result = write_run(kind, result, folder, keep={CHECKPOINT_FILE})
        checkpointer.save(State.FINISHED)
    return result


def _check_unedited(kind: RunKind[Any], folder: Path, saved: SavedSearch) -> None:
    """Raise InputError if design.toml was changed since the start, since the run would pass over the change."""
    if _design_checksum(folder) in (None, saved.earlier_design):
        return
    designs = kind.read(saved.balanced_document), kind.read(Document(saved.document))
    if kind.read(read_document(folder / DESIGN_FILE)) not in designs:
        raise InputError(
            f"{folder / DESIGN_FILE} was changed after the run began, and the checkpoint is of the design before. "
            "Undo the change, or start a new run."
        )


def _design_checksum(folder: Path) -> str | None:
    path = folder / DESIGN_FILE
    return checksum(path.read_bytes().hex()) if path.is_file() else None
