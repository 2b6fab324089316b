"""Starting a sweep, keeping a pool busy with its designs, going on with one, and reading one."""

import itertools
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from os import PathLike
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from asymgear.errors import AsymgearError, InputError
from asymgear.export.files import write_text
from asymgear.parallel.pool import Pool, open_pool
from asymgear.storage.checkpoint import State
from asymgear.storage.folder import JOURNAL_FILE, STUDY_FILE, add_to_manifest, check_free, lock_output, replacing
from asymgear.studies.sweep.checkpointer import (
    SWEEP_FILES,
    StatusReporter,
    SweepCheckpointer,
    write_outputs,
    write_tables,
)
from asymgear.studies.sweep.evaluation import RowTask
from asymgear.studies.sweep.journal import Summary, start_journal
from asymgear.studies.sweep.plan import planned_values, refinement_round
from asymgear.studies.sweep.reading import load_study
from asymgear.studies.sweep.result import REFERENCE, SweepResult, SweepRow
from asymgear.studies.sweep.schema import Study, Values


def sweep(
    study: Study | Mapping[str, Any] | str | PathLike[str],
    *,
    out: str | PathLike[str],
    overwrite: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: StatusReporter | None = None,
) -> SweepResult:
    """Optimize and rate every design of a study: a design file, or a mapping of its tables, with a `sweep` table.

    The designs run in `workers` local processes, by default one a core, or on the Dask `scheduler` at that address.
    The rows do not depend on which. If the sweep is stopped, `resume` finishes it.
    """
    checked, folder = study if isinstance(study, Study) else load_study(study), Path(out)
    check_free(folder, SWEEP_FILES, overwrite)
    with closing(open_pool(workers, scheduler)) as pool, lock_output(folder, SWEEP_FILES, overwrite):
        start_sweep(checked, folder)
        return finish_sweep(folder, pool, 0.0, progress)


def start_sweep(study: Study, folder: Path) -> None:
    """A sweep with no rows yet, in place of whatever results the folder had."""
    with replacing(folder) as stage:
        write_text(stage / STUDY_FILE, study.to_toml())
        start_journal(stage, study)
    add_to_manifest(folder, [folder / name for name in SWEEP_FILES])


def finish_sweep(folder: Path, pool: Pool, spent: float, progress: StatusReporter | None) -> SweepResult:
    """Compute what the folder lacks. The caller holds its lock."""
    summary = _summary(folder)
    checkpointer = SweepCheckpointer(summary, spent, progress)
    try:
        with closing(pool):
            checkpointer.save(State.RUNNING)
            Dispatcher(summary, pool, checkpointer).run()
    except BaseException:
        with suppress(AsymgearError):
            checkpointer.save(State.STOPPED)
            write_tables(summary.result())
        raise
    write_outputs(summary.result())
    checkpointer.finish()
    return summary.result()


def load_sweep(run: str | PathLike[str]) -> SweepResult:
    """What a sweep's folder holds so far, even while it runs."""
    return _summary(Path(run)).result()


def _summary(folder: Path) -> Summary:
    for name in (STUDY_FILE, JOURNAL_FILE):
        if not (folder / name).is_file():
            raise InputError(f"{folder} is not the folder of a sweep: it has no {name}.")
    return Summary(folder, load_study(folder / STUDY_FILE))


_QUEUED = 2  # tasks for each worker, so that none waits for this process
_TICK = 0.5


class Dispatcher:
    def __init__(self, summary: Summary, pool: Pool, checkpointer: SweepCheckpointer) -> None:
        self._summary, self._pool, self._keeper = summary, pool, checkpointer
        self._arrivals: SimpleQueue[Callable[[], SweepRow]] = SimpleQueue()
        self._timed = checkpointer.budget_left > 0
        """A sweep that is resumed with its budget spent finishes its plan, however long that takes."""

    def run(self) -> None:
        study, journal = self._summary.study, self._summary.journal
        plan = enumerate(planned_values(study), start=1) if self._summary.unreached or journal.lost else ()
        if not self._compute(itertools.chain(self._reference(), plan)) or not self._timed:
            return
        first, end = study.planned + 1, study.planned + 1 + study.most_refinements
        while first < end:
            designs = refinement_round(study, (journal[number] for number in range(1, first)), journal.reference)
            if not designs or not self._compute(zip(range(first, end), designs, strict=False)):
                return
            first += len(designs)

    def _reference(self) -> list[tuple[int, Values]]:
        try:
            self._summary.study.design({})
        except InputError:
            return []
        return [(REFERENCE, {})]

    def _compute(self, designs: Iterable[tuple[int, Values]]) -> bool:
        """Whether all were finished within the budget."""
        study, journal = self._summary.study, self._summary.journal
        tasks = (RowTask(study, number, values) for number, values in designs if not journal.settled(number))
        pending = 0
        while not (self._timed and self._keeper.budget_left <= 0):
            workers = self._pool.workers()
            for task in itertools.islice(tasks, max(_QUEUED * max(workers, 1) - pending, 0)):
                self._pool.submit(task, self._arrivals.put)
                pending += 1
            if not pending:
                return True
            self._keeper.tick(workers)
            with suppress(Empty):
                self._summary.add(self._arrivals.get(timeout=_TICK)())
                pending -= 1
        return False
