"""Worker processes that take one design each at a time, on this machine."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Protocol

from asymgear.errors import AsymgearError, InputError
from asymgear.parallel.worker import Worker, WorkerLost, worker_count
from asymgear.studies.sweep.evaluation import RowTask, perform
from asymgear.studies.sweep.result import RowStatus, SweepRow


class Crew:
    """Each thread that calls `evaluate` gets a worker to itself, so a crash or a hang costs that design alone."""

    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._closed = False
        self._guard = threading.Lock()

    def evaluate(self, task: RowTask) -> SweepRow:
        worker, sound = self._hire(), False
        try:
            *_, row = worker.stream(perform, (task,), task.study.settings.hang_limit)
            assert row is not None
            sound = True
        except WorkerLost as error:
            row = task.without_result(RowStatus.FAILED, str(error), lost=True)
        finally:
            self._release(worker, sound)
        return row

    def dismiss_idle(self) -> None:
        with self._guard:
            while self._idle:
                self._idle.pop().close()

    def close(self) -> None:
        with self._guard:
            self._closed = True
            for worker in self._busy:
                worker.close()
        self.dismiss_idle()

    def _hire(self) -> Worker:
        with self._guard:
            if self._closed:
                raise AsymgearError("The sweep has stopped.")
            while self._idle and not self._idle[-1].alive:
                self._idle.pop().close()
            worker = self._idle.pop() if self._idle else Worker()
            self._busy.add(worker)
        return worker

    def _release(self, worker: Worker, sound: bool) -> None:
        with self._guard:
            self._busy.remove(worker)
            if sound and not self._closed:
                self._idle.append(worker)
            else:
                worker.close()


Delivery = Callable[[Callable[[], SweepRow]], None]
"""Called from any thread when a task has ended, with a function that returns its row or raises."""


class Pool(Protocol):
    def workers(self) -> int:
        """How many designs it can compute at once, just now."""

    def submit(self, task: RowTask, deliver: Delivery) -> None: ...

    def close(self) -> None:
        """Give up the tasks that have not ended."""


class LocalPool:
    def __init__(self, workers: int) -> None:
        self._workers, self._crew, self._threads = workers, Crew(), ThreadPoolExecutor(workers)

    def workers(self) -> int:
        return self._workers

    def submit(self, task: RowTask, deliver: Delivery) -> None:
        self._threads.submit(self._crew.evaluate, task).add_done_callback(lambda future: deliver(future.result))

    def close(self) -> None:
        self._crew.close()
        self._threads.shutdown(cancel_futures=True)


def open_pool(workers: int | None, scheduler: str | None) -> Pool:
    if scheduler is None:
        return LocalPool(worker_count(workers))
    if workers is not None:
        raise InputError("workers: has no effect with a scheduler, whose own workers are all used. Give only one.")
    try:
        from asymgear.parallel.cluster import ClusterPool
    except ImportError as error:
        raise InputError(f"scheduler: Dask is missing ({error}). Install the extra: asymgear[cluster].") from error
    return ClusterPool(scheduler)
