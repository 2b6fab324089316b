"""Running a job into a folder: an analysis at once, or a search with the checkpoint from which it can resume."""

import time
from collections.abc import Callable
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from asymgear.design.design import Design
from asymgear.design.document import Document
from asymgear.design.reading import read_document
from asymgear.design.validation import overridden
from asymgear.errors import AsymgearError, InputError, Message, ShapeError
from asymgear.export.files import FileHeld, write_text
from asymgear.geometry.stepped_rules import stepped_rules
from asymgear.optimizer.state import SearchState
from asymgear.parallel.worker import worker_count
from asymgear.pipeline.result import RunResult
from asymgear.pipeline.run import Job, SomeResult, run
from asymgear.pipeline.search import FilletSearch, Progress, Reporter, SearchStep
from asymgear.pipeline.train import GearTrain, TrainDesign
from asymgear.storage.checkpoint import Checkpoint, JobKind, State, Status, checksum, parsed, write_checkpoint
from asymgear.storage.folder import (
    CHECKPOINT_FILE,
    DESIGN_FILE,
    RESULT_FILE,
    add_to_manifest,
    check_free,
    lock_output,
    restoring,
)
from asymgear.storage.spare import newest
from asymgear.storage.writer import RunKind, load_writers, write_run

_SAVE_EVERY = 1.0  # seconds
_REFUSALS = (InputError, ShapeError)
"""The errors that a resumed run would meet again. After one, the folder is as it was before the run."""


@dataclass(frozen=True)
class SavedSearch:
    """What a run's checkpoint holds. It has the design too, since design.toml may still be an earlier run's."""

    document: dict[str, Any]
    warnings: tuple[str, ...]
    """The warnings of reading the file, which its tables no longer show."""
    states: tuple[SearchState | None, ...]
    """The state of each gear's search."""
    progress: dict[str, Progress] = field(default_factory=dict)
    seconds: float = 0.0
    thickness: tuple[float, float] | None = None
    """The tooth thicknesses that `pair.balance` has found."""
    earlier_design: str | None = None
    """The checksum of the design.toml that was in the folder at the start."""
    stepped: bool = False
    """Whether the search began in release 0.1, so that its gears are built by that release's rules."""

    @classmethod
    def of(cls, design: TrainDesign, gear_names: tuple[str, ...]) -> "SavedSearch":
        """A search that has not begun."""
        return cls(design.to_document(), design.warnings, (None,) * len(gear_names))

    @property
    def balanced_document(self) -> Document:
        """The design's document, with the balanced thickness once that is found."""
        warnings = tuple(each if isinstance(each, Message) else Message(each) for each in self.warnings)
        document = Document(self.document, warnings=warnings)
        return overridden(document, {"pair.tooth_thickness": list(self.thickness)}) if self.thickness else document


class RunCheckpointer:
    """Notes each step of a search, and writes the checkpoint now and then. Without a folder it writes nothing."""

    def __init__(self, folder: Path | None, saved: SavedSearch, gear_names: tuple[str, ...]) -> None:
        self.saved, self.folder = saved, folder
        self.states = dict(zip(gear_names, saved.states, strict=True))
        self._started = time.monotonic() - saved.seconds
        self._written = -_SAVE_EVERY

    def keep(self, step: SearchStep) -> None:
        name = step.progress.gear
        self.states = self.states | {name: step.state}
        progress = self.saved.progress | {name: step.progress}
        self.saved = replace(self.saved, states=tuple(self.states.values()), progress=progress)
        if step.fillet is not None or time.monotonic() - self._written >= _SAVE_EVERY:
            self.save(interim=True)

    def keep_thickness(self, train: GearTrain) -> None:
        """Note what `pair.balance` has found, so that a resumed run does not search for it again."""
        design = train.meshes[0].design
        if design.balance:
            self.saved = replace(self.saved, thickness=design.pair.tooth_thickness)
            self.save(interim=True)

    def save(self, state: State = State.RUNNING, interim: bool = False) -> tuple[Message, ...]:
        """Write the checkpoint, and return any warning."""
        if self.folder is None:
            return ()
        saved = replace(self.saved, seconds=time.monotonic() - self._started)
        warnings = write_checkpoint(self.folder, Checkpoint(self._status(saved, state), asdict(saved)), interim)
        self._written = time.monotonic()
        return warnings

    def _status(self, saved: SavedSearch, state: State) -> Status:
        gears = [saved.progress[name] for name in self.states if name in saved.progress]
        fraction = sum(gear.fraction for gear in gears) / len(self.states)
        left = saved.seconds * (1 - fraction) / fraction if fraction else None
        progress = {
            gear.gear: {"evaluations": gear.evaluations, "baseline": gear.baseline, "best": gear.best} for gear in gears
        }
        return Status(JobKind.RUN, saved.document["name"], state, fraction, saved.seconds, left, progress)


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
    with (
        lock_output(folder, kind.files, overwrite),
        restoring(folder, (CHECKPOINT_FILE, newest(folder / CHECKPOINT_FILE).name, DESIGN_FILE), _REFUSALS),
    ):
        add_to_manifest(folder, [folder / CHECKPOINT_FILE, folder / DESIGN_FILE])
        checkpointer = RunCheckpointer(folder, replace(saved, earlier_design=_design_checksum(folder)), kind.gear_names)
        checkpointer.save()
        if not (folder / RESULT_FILE).exists():
            write_text(folder / DESIGN_FILE, design.to_toml())
        return _search(kind, checkpointer, processes, progress)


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
    with stepped_rules(saved.stepped):
        result = run(kind, kind.read(saved.balanced_document), job)
    if folder is None:
        return result
    try:
        result = write_run(kind, result, folder, keep={CHECKPOINT_FILE, newest(folder / CHECKPOINT_FILE).name})
    except FileHeld as error:
        checkpointer.save(State.STOPPED)
        raise AsymgearError(f"{error} The search is kept: close the file, then run `asymgear resume`.") from error
    return replace(result, warnings=(*result.warnings, *checkpointer.save(State.FINISHED)))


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
