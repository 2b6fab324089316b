"""The checkpoint of a single run."""

import threading
import time
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from asymgear.design.design import Design, load_design
from asymgear.geometry.pair import Member
from asymgear.optimizer.state import SearchState
from asymgear.pipeline.search import Progress, SearchStep
from asymgear.storage.checkpoint import Checkpoint, Job, State, Status, write_checkpoint

_SAVE_EVERY = 1.0  # seconds


@dataclass(frozen=True)
class SavedSearch:
    """The design is kept here too, since design.toml is an earlier run's until this one replaces it."""

    document: dict[str, Any]
    warnings: tuple[str, ...]
    states: tuple[SearchState | None, SearchState | None] = (None, None)
    progress: dict[str, Progress] = field(default_factory=dict)
    seconds: float = 0.0
    thickness: tuple[float, float] | None = None
    """What `pair.balance` has found."""
    earlier_design: str | None = None
    """The checksum of the design.toml that was in the folder at the start."""

    @classmethod
    def of(cls, design: Design) -> "SavedSearch":
        return cls(design.to_document(), design.warnings)

    @property
    def design(self) -> Design:
        """With the balanced thickness, once that is found."""
        design = replace(load_design(self.document), warnings=self.warnings)
        return replace(design, pair=replace(design.pair, tooth_thickness=self.thickness)) if self.thickness else design


class RunCheckpointer:
    """Notes each step, from any thread, and writes the checkpoint. Without a folder it writes nothing."""

    def __init__(self, folder: Path | None, saved: SavedSearch) -> None:
        self.saved, self.folder = saved, folder
        self._started = time.monotonic() - saved.seconds
        self._written = -_SAVE_EVERY
        self._guard = threading.RLock()

    def keep(self, step: SearchStep) -> None:
        with self._guard:
            pinion, gear = (step.state if member is step.member else self.saved.states[member] for member in Member)
            progress = self.saved.progress | {step.member.label: step.progress}
            self.saved = replace(self.saved, states=(pinion, gear), progress=progress)
            if step.result is not None or time.monotonic() - self._written >= _SAVE_EVERY:
                self.save()

    def keep_thickness(self, thickness: tuple[float, float] | None) -> None:
        self.saved = replace(self.saved, thickness=thickness)
        self.save()

    def save(self, state: State = State.RUNNING) -> None:
        if self.folder is None:
            return
        with self._guard:
            self._written = time.monotonic()
            saved = replace(self.saved, seconds=self._written - self._started)
            write_checkpoint(self.folder, Checkpoint(_status(saved, state), asdict(saved)))


def _status(saved: SavedSearch, state: State) -> Status:
    gears = [saved.progress[member.label] for member in Member if member.label in saved.progress]
    fraction = sum(gear.fraction for gear in gears) / len(Member)
    left = saved.seconds * (1 - fraction) / fraction if fraction else None
    progress = {
        gear.gear: {"evaluations": gear.evaluations, "baseline": gear.baseline, "best": gear.best} for gear in gears
    }
    return Status(Job.RUN, saved.document["name"], state, fraction, saved.seconds, left, progress)
