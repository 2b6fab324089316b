"""Keeping a pool busy with a sweep's designs, and putting each row into the journal as it comes."""

import itertools
from collections.abc import Iterable, Iterator

from asymgear.errors import AsymgearError, InputError, ShapeError
from asymgear.parallel.pool import Pool, Task
from asymgear.studies.sweep.checkpointer import SweepCheckpointer
from asymgear.studies.sweep.journal import Summary
from asymgear.studies.sweep.plan import RowTask, own_version, planned_values, refinement_round
from asymgear.studies.sweep.result import REFERENCE, RowStatus, SweepRow
from asymgear.studies.sweep.schema import Values

_QUEUED = 2  # tasks for each worker, so that none waits for this process
_TICK = 0.5


class Dispatcher:
    """Computes the reference, the planned designs and then the refinements, as far as the time budget allows."""

    def __init__(self, summary: Summary, pool: Pool, checkpointer: SweepCheckpointer) -> None:
        self._summary, self._pool, self._checkpointer = summary, pool, checkpointer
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
        while not (self._timed and self._checkpointer.budget_left <= 0):
            workers = self._pool.workers()
            for task in itertools.islice(tasks, max(_QUEUED * max(workers, 1) - pending, 0)):
                self._pool.submit(Task(perform, (task,), study.settings.hang_limit))
                pending += 1
            if not pending:
                return True
            self._checkpointer.tick(workers)
            event = self._pool.next_event(_TICK)
            if event is not None and event.ended:
                (task,) = event.task.arguments
                self._summary.add(task.without_result(RowStatus.FAILED, event.loss, True) if event.loss else event.item)
                pending -= 1
        return False


def perform(task: RowTask) -> Iterator[SweepRow]:
    """Yield the row of one design. Only what would fail every design is raised."""

    from asymgear.studies.sweep.evaluation import evaluate  # the solver is loaded in the workers only

    if task.version != own_version():
        raise AsymgearError(f"A worker has asymgear {own_version()}, and the sweep {task.version}. Install the same.")
    try:
        yield evaluate(task)
    except InputError as error:
        yield task.without_result(RowStatus.INFEASIBLE, error.message)
    except ShapeError as error:
        yield task.without_result(RowStatus.FAILED, error.message)
    except AsymgearError:
        raise
    except Exception as error:
        yield task.without_result(RowStatus.FAILED, f"A fault in asymgear: {type(error).__name__}: {error}")
