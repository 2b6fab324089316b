"""The checkpoint of a single run."""

import time
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from asymgear.design.document import Document
from asymgear.design.validation import overridden
from asymgear.errors import Message
from asymgear.optimizer.state import SearchState
from asymgear.pipeline.search import Progress, SearchStep
from asymgear.pipeline.train import GearTrain, TrainDesign
from asymgear.storage.checkpoint import Checkpoint, JobKind, State, Status, write_checkpoint

_SAVE_EVERY = 1.0  # seconds


@dataclass(frozen=True)
class SavedSearch:
    """What a run's checkpoint holds. It has the design too, since design.toml may still be an earlier run's."""

    document: dict[str, Any]
    warnings: tuple[str, ...]
    """Those of reading the file, which its tables no longer show."""
    states: tuple[SearchState | None, ...]
    """One for each gear."""
    progress: dict[str, Progress] = field(default_factory=dict)
    seconds: float = 0.0
    thickness: tuple[float, float] | None = None
    """What `pair.balance` has found."""
    earlier_design: str | None = None
    """The checksum of the design.toml that was in the folder at the start."""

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
            self.save()

    def keep_thickness(self, train: GearTrain) -> None:
        """Note what `pair.balance` has found, so that a resumed run does not search for it again."""
        design = train.meshes[0].design
        if design.balance:
            self.saved = replace(self.saved, thickness=design.pair.tooth_thickness)
            self.save()

    def save(self, state: State = State.RUNNING) -> None:
        if self.folder is None:
            return
        self._written = time.monotonic()
        saved = replace(self.saved, seconds=self._written - self._started)
        write_checkpoint(self.folder, Checkpoint(self._status(saved, state), asdict(saved)))

    def _status(self, saved: SavedSearch, state: State) -> Status:
        gears = [saved.progress[name] for name in self.states if name in saved.progress]
        fraction = sum(gear.fraction for gear in gears) / len(self.states)
        left = saved.seconds * (1 - fraction) / fraction if fraction else None
        progress = {
            gear.gear: {"evaluations": gear.evaluations, "baseline": gear.baseline, "best": gear.best} for gear in gears
        }
        return Status(JobKind.RUN, saved.document["name"], state, fraction, saved.seconds, left, progress)
