"""Keeps BLAS on one thread. The matrices are too small to gain from more, processes that run side by side
would crowd each other, and results would depend on the number of cores."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

_TURN = threading.RLock()


@cache
def _controller(with_cholmod: bool) -> ThreadpoolController:
    """The cached controller of BLAS threads. It is slow to make, and is made again once CHOLMOD brings its own BLAS."""
    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """Limit BLAS inside the block. Threads take turns, or one would restore another's limit as the process's own."""
    with _TURN, _controller("cvxopt.cholmod" in sys.modules).limit(limits=1):
        yield
