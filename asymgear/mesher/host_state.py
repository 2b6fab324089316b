"""What gmsh changes in the whole process as it starts, put back for the program that has imported asymgear."""

import ctypes
import locale
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_ACTION_BYTES = 512  # more than any system's struct sigaction, whose content is never looked at
_STANDARD_SIGNALS = range(1, 32)
_SEARCH_PATHS = ("PATH", "PYTHONPATH")


@contextmanager
def signals_kept() -> Iterator[None]:
    """Restore the handling of signals after the block.

    This goes through the C library. Python's `signal` works in the main thread only, and does not know the handlers
    of native code. Windows sends a process none of the signals that gmsh takes.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    sigaction = ctypes.CDLL(None).sigaction
    actions = {number: ctypes.create_string_buffer(_ACTION_BYTES) for number in _STANDARD_SIGNALS}
    saved = [number for number, action in actions.items() if sigaction(number, None, action) == 0]
    try:
        yield
    finally:
        for number in saved:
            sigaction(number, actions[number], None)


@contextmanager
def settings_kept() -> Iterator[None]:
    """Restore the locale and the search paths after the block. gmsh lengthens those paths at every start."""
    before = locale.setlocale(locale.LC_ALL)
    try:
        yield
    finally:
        with suppress(locale.Error):
            locale.setlocale(locale.LC_ALL, before)
        for name in _SEARCH_PATHS:  # os.environ does not see what native code sets
            if name in os.environ:
                os.putenv(name, os.environ[name])
            else:
                os.unsetenv(name)
