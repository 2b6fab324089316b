"""A child process for work that may crash or hang in native code.

A process pool will not do here. It cannot end one task alone or tell whose crash it was, a Dask worker may not start
one, and most pools run the user's script again in every child.
"""

import math
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from asymgear.errors import AsymgearError, InputError
from asymgear.parallel.worker_process import Reply, serve

Item = TypeVar("Item")

HANG_LIMIT = 300.0
"""Seconds of silence after which a worker is taken to hang. A step of a search takes about one."""
_TICK = 0.25
_CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class WorkerLost(AsymgearError):
    """The worker crashed or hung."""


def worker_count(workers: int | None) -> int:
    """The number asked for, or one for each core that this process may use; 1 where it cannot start workers."""
    if workers is not None and (isinstance(workers, bool) or not isinstance(workers, int) or workers < 1):
        raise InputError(f"must be a whole number of at least 1, not {workers!r}.", key="workers")
    return (workers or _cores()) if can_start_workers() else 1


def can_start_workers() -> bool:
    """Whether `sys.executable` is an interpreter. In a frozen program it is that program, which would start again."""
    return bool(sys.executable) and not getattr(sys, "frozen", False)


def _cores() -> int:
    """The number of cores that this process may use, within a container's CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):
        quota, period = map(int, _CPU_QUOTA.read_text().split())
        return min(cores, math.ceil(quota / period))
    return cores


class Worker:
    """Runs generator functions, one at a time. It ends with its parent, however that ends."""

    def __init__(self) -> None:
        search_path = os.pathsep.join(entry or os.curdir for entry in map(str, sys.path))
        with _stop_signals_held():
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {serve.__module__} import serve; serve()"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": search_path},
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        self._replies: SimpleQueue[tuple[Reply, Any] | None] = SimpleQueue()
        self._has_replied = False
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def stream(
        self, function: Callable[..., Iterator[Item]], arguments: tuple[Any, ...], hang_limit: float = HANG_LIMIT
    ) -> Iterator[Item]:
        """Yield the items of `function(*arguments)`, run in the worker. Raises its errors, or WorkerLost."""
        assert self._process.stdin
        with suppress(OSError, ValueError):  # a dead worker shows in the replies
            pickle.dump(pickle.dumps((function, arguments)), self._process.stdin)
            self._process.stdin.flush()
        while True:
            reply, value = self._next(hang_limit if self._has_replied else max(hang_limit, HANG_LIMIT))
            self._has_replied = True
            if reply is Reply.ERROR:
                raise value
            if reply is Reply.END:
                return
            if reply is Reply.ITEM:
                yield value

    def close(self) -> None:
        """End the worker at once. Any thread may call this."""
        self._process.kill()
        self._process.wait()
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()

    def _listen(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as pipe, suppress(EOFError, OSError, pickle.UnpicklingError):
                while True:
                    self._replies.put(pickle.load(pipe))
        finally:
            self._replies.put(None)

    def _next(self, hang_limit: float) -> tuple[Reply, Any]:
        waited = 0.0  # counted in ticks, so that a night in suspension is no hang
        while waited < hang_limit:
            try:
                reply = self._replies.get(timeout=_TICK)
            except Empty:
                waited += _TICK
                continue
            if reply is None:
                raise self._exit_error()
            return reply
        self.close()
        raise WorkerLost(f"The worker hung: it was silent for {hang_limit:g} s and was ended.")

    def _exit_error(self) -> AsymgearError:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        self.close()
        code = self._process.returncode
        if code > 0 and not self._has_replied:
            return AsymgearError(f"Cannot start a worker process with {sys.executable} (exit status {code}).")
        return WorkerLost(f"The worker crashed ({_exit_cause(code)}).")


def _exit_cause(code: int) -> str:
    if code < 0:
        return f"signal {-code}, {signal.strsignal(-code)}"
    return f"exit status {code}" if code < 256 else f"exit status 0x{code:08X}"  # as Windows lists its faults


@contextmanager
def _stop_signals_held() -> Iterator[None]:
    """Block the stop signals while a child starts. It inherits the mask, so only its parent ends it."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, (signal.SIGINT, signal.SIGTERM, signal.SIGHUP))
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
