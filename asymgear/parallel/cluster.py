"""What runs on a Dask worker. The design is computed in a child of it, so gmsh cannot take the Dask worker down."""

import re
import time
from concurrent.futures import CancelledError
from contextlib import suppress

from distributed import Client, Future, KilledWorker

from asymgear.errors import AsymgearError, InputError
from asymgear.parallel.pool import Crew, Delivery
from asymgear.studies.sweep.evaluation import RowTask
from asymgear.studies.sweep.result import RowStatus, SweepRow

_CREW = Crew()


def evaluate_design(task: RowTask) -> SweepRow:
    return _CREW.evaluate(task)


def dismiss_idle() -> None:
    _CREW.dismiss_idle()


_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[0-9a-fA-F:]+\]):(?P<port>\d{1,5})/?")
_CONNECT_SECONDS = 10
_RECOUNT_SECONDS = 2.0


class ClusterPool:
    def __init__(self, address: str) -> None:
        match = _ADDRESS.fullmatch(address)
        if not match or not 0 < int(match["port"]) < 2**16:
            raise InputError(f'scheduler: "{address}" is no address. Write it as tcp://HOST:PORT.')
        try:
            self._client = Client(address.rstrip("/"), timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, RuntimeError, TypeError) as error:
            raise AsymgearError(f"Cannot reach a Dask scheduler at {address}: {error}.") from error
        self._address, self._threads, self._counted = address, 0, -_RECOUNT_SECONDS
        self._pending: dict[int, Future] = {}

    def workers(self) -> int:
        """Workers may join and leave at any time."""
        if time.monotonic() - self._counted >= _RECOUNT_SECONDS:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._gone() from error
            self._counted = time.monotonic()
        return self._threads

    def submit(self, task: RowTask, deliver: Delivery) -> None:
        try:
            future = self._client.submit(evaluate_design, task, pure=False, priority=-task.number)
        except Exception as error:
            raise self._gone() from error
        self._pending[task.number] = future
        future.add_done_callback(lambda _: deliver(lambda: self._row(task)))

    def close(self) -> None:
        with suppress(Exception):
            self._client.run(dismiss_idle, on_error="ignore", wait=True, callback_timeout=2)
        with suppress(Exception):
            self._client.close(timeout=_CONNECT_SECONDS)

    def _row(self, task: RowTask) -> SweepRow:
        try:
            row: SweepRow = self._pending.pop(task.number).result()
        except KilledWorker:
            return task.without_result(RowStatus.FAILED, "Every Dask worker that took this design died.", lost=True)
        except AsymgearError:
            raise
        except (CancelledError, OSError) as error:
            raise self._gone() from error
        except Exception as error:
            raise AsymgearError(
                f"The cluster cannot run the sweep ({type(error).__name__}: {error}). "
                "Its scheduler and workers need the same asymgear as this machine."
            ) from error
        return row

    def _gone(self) -> AsymgearError:
        return AsymgearError(
            f"The Dask scheduler at {self._address} is gone. Finished designs are kept: go on with `asymgear resume`."
        )
