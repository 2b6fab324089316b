"""The pool's interface on Dask distributed."""

import itertools
import re
import socket
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from distributed import Client, Future, KilledWorker

from asymgear.errors import AsymgearError, InputError
from asymgear.parallel.cluster_watch import ClusterWatch
from asymgear.parallel.pool import Event, Task, WorkerPool

_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):(?P<port>\d{1,5})/?")
_CONNECT_SECONDS = 10
_CLOSE_SECONDS = 2


_CHILDREN = WorkerPool(0)
"""The child processes of a Dask worker. Each task runs in one, so that gmsh cannot take the Dask worker down."""
_PROVING = threading.Lock()
_PROVED: set[Callable[..., Iterator[Any]]] = set()
"""The proofs that this Dask worker has passed."""


def _prove(proof: Task) -> None:
    """Run the proof unless this Dask worker has passed it. Raises AsymgearError where it fails in any way."""
    with _PROVING:
        if proof.function in _PROVED:
            return
        try:
            cause = _CHILDREN.run(proof).loss
        except AsymgearError as error:
            cause = error.message
        except Exception as error:
            cause = f"{type(error).__name__}: {error}."
        if cause:
            raise AsymgearError(
                f"The Dask worker on {socket.gethostname()} ({sys.executable}) failed its self-test, and took no "
                f"design. {cause} Install there what this machine has, then go on with `asymgear resume`."
            )
        _PROVED.add(proof.function)


def _prove_and_run(proof: Task, task: Task) -> tuple[Any, str]:
    _prove(proof)
    end = _CHILDREN.run(task)
    return end.item, end.loss


def _close_children() -> None:
    _CHILDREN.close_idle()


def _connect(address: str) -> Client:
    """Connect from a thread, since Dask's own time limit does not cover a scheduler that accepts and then is silent."""
    outcomes: SimpleQueue[Client | Exception] = SimpleQueue()

    def connect() -> None:
        try:
            outcomes.put(Client(address.rstrip("/"), timeout=_CONNECT_SECONDS, set_as_default=False))
        except Exception as error:
            outcomes.put(error)

    threading.Thread(target=connect, daemon=True).start()
    try:
        outcome = outcomes.get(timeout=2 * _CONNECT_SECONDS)
    except Empty:
        outcome = TimeoutError(f"it has not answered for {2 * _CONNECT_SECONDS} s")
    if isinstance(outcome, Exception):
        raise AsymgearError(f"Cannot reach a Dask scheduler at {address}: {outcome}.") from outcome
    return outcome


class ClusterPool:
    """The workers of a Dask scheduler, as a `Pool`. Each must get through the task `proof` before it takes another."""

    def __init__(self, address: str, proof: Task) -> None:
        match = _ADDRESS.fullmatch(address)
        if not match or not 0 < int(match["port"]) < 2**16:
            raise InputError(f'"{address}" is no address. Write it as tcp://HOST:PORT.', key="scheduler")
        self._client = _connect(address)
        try:
            self._watch = ClusterWatch(self._client, address)
        except BaseException:
            self._disconnect()
            raise
        self._proof, self._closed = proof, False
        self._pending: dict[Task, Future] = {}
        self._ended: SimpleQueue[tuple[Task, Any]] = SimpleQueue()
        self._order = itertools.count()

    def workers(self) -> int:
        """The cluster's present number of threads. Workers may join and leave at any time."""
        return self._watch.threads()

    def submit(self, task: Task) -> None:
        try:
            future = self._client.submit(_prove_and_run, self._proof, task, pure=False, priority=-next(self._order))
        except Exception as error:
            raise self._watch.gone() from error
        self._pending[task] = future
        future.add_done_callback(
            lambda _: threading.Thread(target=self._fetch, args=(task, future), daemon=True).start()
        )

    def close(self) -> None:
        """Give up the tasks that have not ended. Raises AsymgearError if a silent scheduler has kept them back."""
        if self._closed:
            return
        self._closed, silence = True, self._watch.silence()
        self._watch.close()
        with suppress(Exception):
            self._client.run(_close_children, on_error="ignore", wait=True, callback_timeout=_CLOSE_SECONDS)
        self._disconnect()
        if silence and self._pending and sys.exception() is None:
            raise silence

    def next_event(self, timeout: float) -> Event | None:
        try:
            task, outcome = self._ended.get(timeout=timeout)
            del self._pending[task]
            if isinstance(outcome, Exception):
                raise outcome
            item, loss = outcome
        except Empty:
            return None
        except KilledWorker:
            return Event(task, None, ended=True, loss="Every Dask worker that took this design died.")
        except AsymgearError:
            raise
        except (CancelledError, OSError) as error:
            raise self._watch.gone() from error
        except Exception as error:
            raise AsymgearError(
                f"The cluster cannot run the sweep ({type(error).__name__}: {error}). "
                "Its scheduler and workers need the same asymgear and distributed as this machine."
            ) from error
        return Event(task, item, ended=True, loss=loss)

    def _fetch(self, task: Task, future: Future) -> None:
        """Queue a task's outcome. This runs in a thread of its own, since it waits for ever on a silent scheduler."""
        try:
            self._ended.put((task, future.result()))
        except Exception as error:
            self._ended.put((task, error))

    def _disconnect(self) -> None:
        with suppress(Exception):
            self._client.close(timeout=_CLOSE_SECONDS)
