"""The pool's interface on Dask distributed."""

import itertools
import re
import time
from concurrent.futures import CancelledError
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from distributed import Client, Future, KilledWorker

from asymgear.errors import AsymgearError, InputError
from asymgear.parallel.pool import Event, Task, WorkerPool

_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):(?P<port>\d{1,5})/?")
_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2.0


_CHILDREN = WorkerPool(0)
"""The child processes of a Dask worker. Each task runs in one, so that gmsh cannot take the Dask worker down."""


def _run_in_child(task: Task) -> tuple[Any, str]:
    end = _CHILDREN.run(task)
    return end.item, end.loss


def _close_children() -> None:
    _CHILDREN.close_idle()


class ClusterPool:
    """The workers of a Dask scheduler, as a `Pool`."""

    def __init__(self, address: str) -> None:
        match = _ADDRESS.fullmatch(address)
        if not match or not 0 < int(match["port"]) < 2**16:
            raise InputError(f'"{address}" is no address. Write it as tcp://HOST:PORT.', key="scheduler")
        try:
            self._client = Client(address.rstrip("/"), timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, RuntimeError, TypeError) as error:
            raise AsymgearError(f"Cannot reach a Dask scheduler at {address}: {error}.") from error
        self._address, self._threads, self._counted = address, 0, -_RECOUNT_SECONDS
        self._pending: dict[Task, Future] = {}
        self._ended: SimpleQueue[Task] = SimpleQueue()
        self._order = itertools.count()

    def workers(self) -> int:
        """The cluster's present number of threads. Workers may join and leave at any time."""
        if time.monotonic() - self._counted >= _RECOUNT_SECONDS:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._gone() from error
            self._counted = time.monotonic()
        return self._threads

    def submit(self, task: Task) -> None:
        try:
            future = self._client.submit(_run_in_child, task, pure=False, priority=-next(self._order))
        except Exception as error:
            raise self._gone() from error
        self._pending[task] = future
        future.add_done_callback(lambda _: self._ended.put(task))

    def close(self) -> None:
        with suppress(Exception):
            self._client.run(_close_children, on_error="ignore", wait=True, callback_timeout=2)
        with suppress(Exception):
            self._client.close(timeout=_CONNECT_SECONDS)

    def next_event(self, timeout: float) -> Event | None:
        try:
            task = self._ended.get(timeout=timeout)
            item, loss = self._pending.pop(task).result()
        except Empty:
            return None
        except KilledWorker:
            return Event(task, None, ended=True, loss="Every Dask worker that took this design died.")
        except AsymgearError:
            raise
        except (CancelledError, OSError) as error:
            raise self._gone() from error
        except Exception as error:
            raise AsymgearError(
                f"The cluster cannot run the sweep ({type(error).__name__}: {error}). "
                "Its scheduler and workers need the same asymgear as this machine."
            ) from error
        return Event(task, item, ended=True, loss=loss)

    def _gone(self) -> AsymgearError:
        return AsymgearError(
            f"The Dask scheduler at {self._address} is gone. Finished designs are kept: go on with `asymgear resume`."
        )
