"""The child's side of a `Worker`. Calls and replies pass through the two pipes to its parent, and nowhere else."""

import os
import pickle
import threading
import traceback
from collections.abc import Iterator
from enum import Enum
from queue import SimpleQueue
from typing import Any, BinaryIO, Literal

_PARENT: list[BinaryIO] = []


class Reply(Enum):
    ALIVE = "alive"
    ITEM = "item"
    END = "end"
    ERROR = "error"


def heartbeat() -> None:
    """Tell the parent that this is no hang, from code that cannot yield. Outside a worker it does nothing."""
    _send(pickle.dumps((Reply.ALIVE, None)))


def serve() -> None:
    """Answer the parent's calls until its pipe closes. This is the child's main function."""
    # Native code prints to descriptor 1, which would garble the replies. And on Windows, a library that looks at
    # descriptor 0 as it loads, as NumPy's Fortran runtime does, waits for ever while a thread reads from it.
    _PARENT.append(_take_over(1, "wb"))
    calls: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(_take_over(0, "rb"), calls), daemon=True).start()
    while True:
        for reply in _answer(calls.get()):
            _send(reply)


def _take_over(descriptor: int, mode: Literal["rb", "wb"]) -> BinaryIO:
    """Move a pipe off a standard descriptor, and put the null device there. Opening it sets Windows' binary mode."""
    pipe = os.fdopen(os.dup(descriptor), mode)
    null = os.open(os.devnull, os.O_RDWR)
    os.dup2(null, descriptor)
    os.close(null)
    return pipe


def _send(reply: bytes) -> None:
    for pipe in _PARENT:
        try:
            pipe.write(reply)
            pipe.flush()
        except OSError:
            os._exit(0)


def _listen(pipe: BinaryIO, calls: SimpleQueue[bytes]) -> None:
    """Queue the parent's calls, and exit when its pipe closes, as it does even on kill -9."""
    try:
        while True:
            calls.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _answer(call: bytes) -> Iterator[bytes]:
    try:
        function, arguments = pickle.loads(call)
        heartbeat()
        for item in function(*arguments):
            yield pickle.dumps((Reply.ITEM, item))
        yield pickle.dumps((Reply.END, None))
    except Exception as error:
        yield pickle.dumps((Reply.ERROR, _portable(error)))


def _portable(error: Exception) -> Any:
    error.add_note(f"In the worker:\n{traceback.format_exc()}")
    try:
        return pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
