"""The one pool of workers, behind every job that uses more than one process."""

import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from typing import Any, Protocol

from asymgear.errors import AsymgearError
from asymgear.parallel.worker import HANG_LIMIT, Worker, WorkerLost, can_start_workers

_TICK = 0.5  # seconds; an endless wait is deaf to Ctrl-C on Windows


@dataclass(frozen=True, eq=False)
class Task:
    """A call of a generator function. The function and its arguments must be picklable."""

    function: Callable[..., Iterator[Any]]
    arguments: tuple[Any, ...]
    hang_limit: float = HANG_LIMIT
    """The seconds of silence after which the task's worker is ended."""


@dataclass(frozen=True, eq=False)
class Event:
    """An item that a task has yielded, or the task's end together with its last item."""

    task: Task
    item: Any
    ended: bool = False
    loss: str = ""
    """Why the task ended early, if its worker crashed or hung."""


class Pool(Protocol):
    """Where tasks run: in a `WorkerPool`, or on a cluster. A cluster tells only of each task's end."""

    def workers(self) -> int:
        """How many tasks it can run at once, just now."""

    def submit(self, task: Task) -> None:
        """Queue a task. Tasks start in the order in which they are submitted."""

    def next_event(self, timeout: float) -> Event | None:
        """The next event, or None if none comes within so many seconds. What a task raised is raised here."""

    def close(self) -> None:
        """Give up the tasks that have not ended."""


class WorkerPool:
    """Worker processes on this machine. A task has a worker to itself, so a crash or a hang costs that task alone."""

    def __init__(self, size: int) -> None:
        self._size, self._threads = size, ThreadPoolExecutor(max(size, 1))
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._submitted: dict[Task, Future[None]] = {}
        self._events: SimpleQueue[Event | Exception] = SimpleQueue()
        self._closed = False
        self._guard = threading.Lock()

    def workers(self) -> int:
        return self._size

    def submit(self, task: Task) -> None:
        self._submitted[task] = self._threads.submit(self._follow, task)

    def withdraw(self, tasks: Sequence[Task]) -> Task | None:
        """Take back the first of these tasks that no worker has begun, if there is one."""
        task = next((task for task in tasks if task in self._submitted and self._submitted[task].cancel()), None)
        if task is not None:
            del self._submitted[task]
        return task

    def next_event(self, timeout: float) -> Event | None:
        try:
            event = self._events.get(timeout=timeout)
        except Empty:
            return None
        if isinstance(event, Exception):
            raise event
        if event.ended:
            del self._submitted[event.task]
        return event

    def run(self, task: Task, report: Callable[[Event], None] = lambda _: None) -> Event:
        """Run a task in a worker and wait for it. Each item goes to `report`, and the task's end is returned."""
        if not can_start_workers():
            return _run_here(task, report)
        worker, reusable, item = self._acquire(), False, None
        try:
            for item in worker.stream(task.function, task.arguments, task.hang_limit):
                report(Event(task, item))
            reusable = True
        except WorkerLost as error:
            return Event(task, item, ended=True, loss=error.message)
        finally:
            self._release(worker, reusable)
        return Event(task, item, ended=True)

    def close_idle(self) -> None:
        """End the workers that have no task."""
        with self._guard:
            while self._idle:
                self._idle.pop().close()

    def close(self) -> None:
        with self._guard:
            self._closed = True
            for worker in self._busy:
                worker.close()
        self.close_idle()
        self._threads.shutdown(cancel_futures=True)

    def _follow(self, task: Task) -> None:
        try:
            self._events.put(self.run(task, self._events.put))
        except Exception as error:
            self._events.put(error)

    def _acquire(self) -> Worker:
        with self._guard:
            if self._closed:
                raise AsymgearError("The job has stopped.")
            while self._idle and not self._idle[-1].alive:
                self._idle.pop().close()
            worker = self._idle.pop() if self._idle else Worker()
            self._busy.add(worker)
        return worker

    def _release(self, worker: Worker, reusable: bool) -> None:
        with self._guard:
            self._busy.remove(worker)
            if reusable and not self._closed:
                self._idle.append(worker)
            else:
                worker.close()


def _run_here(task: Task, report: Callable[[Event], None]) -> Event:
    """Run a task in this process, with no guard against a crash or a hang."""
    item = None
    for item in task.function(*task.arguments):
        report(Event(task, item))
    return Event(task, item, ended=True)


def run_parallel(
    tasks: Sequence[Task],
    processes: int,
    resumed: Callable[[Task, Any], Task] = lambda task, _: replace(task),
    meanwhile: Callable[[], None] = lambda: None,
) -> Generator[Any, None, None]:
    """Yield the items of all the tasks, interleaved. This process is one of the `processes`, and takes the first task.

    A task that is lost with its worker is tried once more, as `resumed` makes it from the task and its last item.
    `meanwhile` is called when this process has no task left, and would only wait.
    """
    if processes == 1:
        yield from (item for task in tasks for item in task.function(*task.arguments))
        return
    pending = set(tasks[1:])
    retried: set[Task] = set()

    def arrivals(wait: bool) -> Iterator[Any]:
        while pending and ((event := pool.next_event(_TICK if wait else 0.0)) or wait):
            if event is None:
                continue
            if not event.ended:
                yield event.item
                continue
            pending.remove(event.task)
            if event.loss and event.task in retried:
                raise WorkerLost(event.loss)
            if event.loss:
                again = resumed(event.task, event.item)
                pending.add(again)
                retried.add(again)
                pool.submit(again)

    with closing(WorkerPool(processes - 1)) as pool:
        for task in tasks[1:]:
            pool.submit(task)
        own: Task | None = tasks[0]
        while own is not None:
            pending.discard(own)
            for item in own.function(*own.arguments):
                yield item
                yield from arrivals(wait=False)
            own = pool.withdraw(tasks)  # never a retried task, which may crash this process too
        meanwhile()
        yield from arrivals(wait=True)
