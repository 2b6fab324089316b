"""Watching a Dask cluster from a thread, so that a scheduler that does not answer cannot hold up the sweep."""

import threading
import time
from contextlib import suppress
from typing import Any

import distributed

from asymgear.errors import AsymgearError

SILENCE_LIMIT = 30.0
"""Seconds after which a scheduler that does not answer is given up."""
_PAUSE = 2.0  # seconds between two questions
_SHORT_WAIT = 3.0  # seconds, within which a sound scheduler or worker answers
_EMPTY_COUNTS = 3  # so many counts without a worker leave a sound one time to join
_KEPT = "Finished designs are kept: go on with `asymgear resume`."


class ClusterWatch:
    """Counts a cluster's threads, and notes the first reason why it cannot go on."""

    def __init__(self, client: distributed.Client, address: str) -> None:
        """Look at the cluster once, and then every few seconds. Raises AsymgearError if it cannot be used."""
        self._client, self._address, self._threads = client, address, 0
        self._failure: AsymgearError | None = None
        self._asked: float | None = None
        self._checked: set[str] = set()
        self._empty_counts = 0
        self._stop = threading.Event()
        self._check_version(f"scheduler at {address}", self._ask("versions"))
        self._earlier_dropouts = self._dropouts()
        self._look()
        threading.Thread(target=self._watch, daemon=True).start()

    def threads(self) -> int:
        """The number of threads at the last count. Raises AsymgearError once the cluster cannot go on."""
        if self._failure is not None:
            raise self._failure
        return self._threads

    def silence(self) -> AsymgearError | None:
        """The error of a scheduler that is late with its answer, before it is given up."""
        asked = self._asked
        waited = 0.0 if asked is None else time.monotonic() - asked
        return self._silent(waited) if waited > _SHORT_WAIT else None

    def gone(self) -> AsymgearError:
        return AsymgearError(f"The Dask scheduler at {self._address} is gone. {_KEPT}")

    def close(self) -> None:
        self._stop.set()

    def _watch(self) -> None:
        try:
            while not self._stop.wait(_PAUSE):
                self._look()
        except AsymgearError as error:
            self._failure = error

    def _look(self) -> None:
        threads = self._ask("ncores")
        if new := sorted(threads.keys() - self._checked):
            self._check_workers(new)
        self._threads = sum(threads.values())
        self._empty_counts = 0 if threads else self._empty_counts + 1
        if self._empty_counts >= _EMPTY_COUNTS and (lost := self._dropouts() - self._earlier_dropouts - self._checked):
            raise AsymgearError(
                f"The Dask worker at {min(lost)} dropped out as soon as it was given a design, and no other is left. "
                f"A worker does so when its `distributed` is not this machine's, {distributed.__version__}. {_KEPT}"
            )

    def _check_workers(self, workers: list[str]) -> None:
        """Check the versions of those workers that answer. The others are asked again at the next count."""
        answers = {}
        with suppress(Exception):
            question = {"msg": {"op": "versions"}, "workers": workers, "on_error": "ignore"}
            answers = self._call("broadcast", _SHORT_WAIT, question)
        for worker, versions in answers.items():
            self._check_version(f"worker at {worker}", versions)
            self._checked.add(worker)

    def _check_version(self, who: str, versions: dict[str, Any]) -> None:
        found = versions.get("packages", {}).get("distributed")
        if found != distributed.__version__:
            raise AsymgearError(
                f"The Dask {who} has distributed {found}, and this machine {distributed.__version__}. "
                "Install the same version everywhere."
            )

    def _dropouts(self) -> set[str]:
        """The workers that have left the cluster while they had tasks."""
        events = (event for _, event in self._ask("events", topic="all") if isinstance(event, dict))
        return {event["worker"] for event in events if event.get("processing-tasks") and "worker" in event}

    def _ask(self, question: str, **arguments: Any) -> Any:
        self._asked = time.monotonic()
        try:
            return self._call(question, SILENCE_LIMIT, arguments)
        except TimeoutError as error:
            raise self._silent(SILENCE_LIMIT) from error
        except Exception as error:
            raise self.gone() from error
        finally:
            self._asked = None

    def _call(self, question: str, seconds: float, arguments: dict[str, Any]) -> Any:
        return self._client.sync(getattr(self._client.scheduler, question), callback_timeout=seconds, **arguments)

    def _silent(self, seconds: float) -> AsymgearError:
        return AsymgearError(f"The Dask scheduler at {self._address} has not answered for {seconds:.0f} s. {_KEPT}")
