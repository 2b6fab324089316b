"""One gear's search as a stream of steps."""

import threading
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue

from asymgear.design.design import Design
from asymgear.geometry.pair import Member
from asymgear.optimizer.fillet import FilletTask
from asymgear.optimizer.search import fraction_done
from asymgear.optimizer.state import SearchState
from asymgear.parallel.worker import Worker, WorkerLost
from asymgear.pipeline.result import GearResult
from asymgear.pipeline.train import LoadedPair


@dataclass(frozen=True)
class Progress:
    """How far one gear's search has come."""

    gear: str
    """"pinion" or "gear"."""
    fraction: float
    evaluations: int
    baseline: float
    """The minimized stress of the baseline, MPa."""
    best: float | None
    """The least so far that holds the guards, by the search's own model."""


Reporter = Callable[[Progress], None]


@dataclass(frozen=True, eq=False)
class SearchStep:
    member: Member
    state: SearchState
    """All that is needed to go on from here."""
    progress: Progress
    result: GearResult | None = None
    """Given with the last step."""


def fillet_task(model: LoadedPair, member: Member, diagnose: bool = True) -> FilletTask:
    design, gearset = model.design, model.gearset
    tool = gearset.tools[member].cutter.rolling if design.fillet.generable else None
    return FilletTask(gearset.pair, member, model.baseline(member), design.fillet, design.search, diagnose, tool=tool)


def search_steps(task: FilletTask, start: SearchState | None = None) -> Iterator[SearchStep]:
    label, baseline = task.member.label, float(task.baseline.peaks[task.minimized])
    step = start or task.begin()
    while True:
        best = next((ratio * baseline for _, ratio, held in reversed(step.history) if held), None)
        yield SearchStep(
            task.member, step, Progress(label, fraction_done(task.search, step), step.evaluations, baseline, best)
        )
        after = task.advance(step)
        if not isinstance(after, SearchState):
            break
        step = after
    progress = Progress(label, 1.0, after.state.evaluations, baseline, float(after.stress.peaks[task.minimized]))
    yield SearchStep(task.member, step, progress, GearResult(task.baseline, after))


def design_steps(design: Design, member: Member, start: SearchState | None) -> Iterator[SearchStep]:
    """The same from the design alone, for a worker."""
    return search_steps(fillet_task(LoadedPair.of(design), member), start)


Starts = tuple[SearchState | None, SearchState | None]


def in_turn(model: LoadedPair, starts: Starts, keep: Callable[[SearchStep], None]) -> Generator[SearchStep, None, None]:
    """The steps of one gear, then of the other. Each is given to `keep` as soon as it is made."""
    for member in Member:
        yield from _own_steps(model, member, starts[member], keep)


def side_by_side(
    model: LoadedPair, starts: Starts, keep: Callable[[SearchStep], None], meanwhile: Callable[[], None]
) -> Generator[SearchStep, None, None]:
    """The same steps, interleaved. `keep` is also called from a second thread, and `meanwhile` before the wait."""
    with closing(_WorkerSearch(model, Member.GEAR, starts[Member.GEAR], keep)) as other:
        for step in _own_steps(model, Member.PINION, starts[Member.PINION], keep):
            yield step
            yield from other.steps(wait=False)
        meanwhile()
        yield from other.steps(wait=True)


def _own_steps(
    model: LoadedPair, member: Member, start: SearchState | None, keep: Callable[[SearchStep], None]
) -> Iterator[SearchStep]:
    for step in search_steps(fillet_task(model, member), start):
        keep(step)
        yield step


class _WorkerSearch:
    """One gear's search in a worker. A worker that is lost is replaced once, and goes on from its last step."""

    def __init__(
        self, model: LoadedPair, member: Member, start: SearchState | None, keep: Callable[[SearchStep], None]
    ) -> None:
        self._design, self._member, self._state, self._keep = model.design, member, start, keep
        self._arrivals: SimpleQueue[SearchStep | Exception] = SimpleQueue()
        self._done = self._closed = False
        self._guard = threading.Lock()
        self._worker = Worker()
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def steps(self, wait: bool) -> Iterator[SearchStep]:
        """The steps that have arrived; with `wait`, all to the last."""
        while not self._done and (wait or not self._arrivals.empty()):
            with suppress(Empty):
                arrival = self._arrivals.get(timeout=0.5)  # an endless wait is deaf to Ctrl-C on Windows
                if isinstance(arrival, Exception):
                    raise arrival
                self._done = arrival.result is not None
                yield arrival

    def close(self) -> None:
        with self._guard:
            self._closed = True
            self._worker.close()
        self._thread.join()

    def _run(self) -> None:
        try:
            try:
                self._follow()
            except WorkerLost:
                with self._guard:
                    if self._closed:
                        return
                    self._worker = Worker()
                self._follow()
        except Exception as error:
            self._arrivals.put(error)

    def _follow(self) -> None:
        for step in self._worker.stream(design_steps, (self._design, self._member, self._state)):
            self._state = step.state
            self._keep(step)
            self._arrivals.put(step)
