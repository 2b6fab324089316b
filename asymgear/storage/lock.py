"""One writer at a time in a results folder, and how a reader tells that there is one."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from asymgear.errors import AsymgearError, InputError
from asymgear.export.files import cause_of

_LOCK = ".asymgear.lock"
_LOCK_TIMEOUT = 0.5  # seconds; `status` holds the lock for an instant


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    """Make the folder and lock it. The system frees the lock when the process dies.

    Where nothing is written, neither the lock's file nor a folder that was made for it is left.
    """
    lock, missing = FileLock(folder / _LOCK), [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            lock.acquire(timeout=_LOCK_TIMEOUT)
        except Timeout:
            raise in_use(folder) from None
        except OSError as error:
            raise AsymgearError(f"Cannot write to {folder}: {cause_of(error)}.") from error
        yield
    finally:
        with suppress(OSError):
            if lock.is_locked and all(path.name == _LOCK for path in folder.iterdir()):
                (folder / _LOCK).unlink()
        lock.release()
        with suppress(OSError):
            for each in missing:
                each.rmdir()


def is_busy(folder: Path) -> bool:
    """Whether a process holds the folder's lock. This changes nothing, and needs no right to write."""
    with suppress(OSError), (folder / _LOCK).open("rb") as file:
        try:
            _try_lock(file.fileno())
        except (BlockingIOError, PermissionError):
            return True
    return False


def _try_lock(descriptor: int) -> None:
    """Take the kind of lock that `filelock` takes, until the file is closed. Its own needs to write the file."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)


def in_use(folder: Path) -> InputError:
    return InputError(
        f"{folder} is in use: another asymgear process is writing to it. "
        "Choose another folder, or follow that run with `asymgear status`."
    )
