"""Writing files so that a reader finds the old content or the new, never a part of either."""

import errno
import json
import os
import secrets
import shutil
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from asymgear.errors import AsymgearError, InputError

_FULL = {errno.ENOSPC, getattr(errno, "EDQUOT", errno.ENOSPC)}
_NAMES_SHOWN = 3
_LONGEST_WINDOWS_PATH = 248  # of a folder; that of a file may have 12 characters more
_PAUSES = (0.01, 0.03, 0.1, 0.2, 0.4)  # seconds; a virus scanner or a reader lets go of a file within them

Value = TypeVar("Value")


class WriteError(AsymgearError):
    """A file could not be written."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"Cannot write {path}: {cause}. Any earlier file is unchanged.")
        self.path, self.cause = path, cause


class FileHeld(WriteError):
    """A file cannot be replaced, as on Windows while another program has it open."""

    def __init__(self, path: Path, cause: str = "it is open in another program, or protected") -> None:
        super().__init__(path, cause)


def patiently(action: Callable[[], Value]) -> Value:
    """Do something to a file, and try again for a moment while another program holds it."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def move(source: Path, target: Path, named: Path) -> None:
    """Rename a file, over any that has the new name. Raises FileHeld for the file `named` where that is not allowed."""
    try:
        patiently(lambda: source.replace(target))
    except PermissionError as error:
        raise FileHeld(named) from error


def refuse_held(paths: Iterable[Path]) -> None:
    """Raise FileHeld if any of the files cannot be replaced just now. Renaming a file to itself tells that."""
    for path in paths:
        with suppress(OSError):
            if path.is_file():
                move(path, path, path)


def refuse_overwrite(paths: Iterable[Path], overwrite: bool, advice: str = "") -> None:
    """Raise InputError if any of the paths is taken, unless `overwrite`. Call it before the work, with every path.

    With `overwrite` it raises FileHeld for a file that is held, so that old and new files are not left side by side.
    """
    if overwrite:
        refuse_held(paths)
    elif taken := [str(path) for path in paths if os.path.lexists(path)]:
        more = f" and {len(taken) - _NAMES_SHOWN} more" if len(taken) > _NAMES_SHOWN else ""
        verb = "exists" if len(taken) == 1 else "exist"
        raise InputError(
            f"{', '.join(taken[:_NAMES_SHOWN])}{more} already {verb}. "
            f"Choose another name, or overwrite with --force (overwrite=True in Python). {advice}".strip()
        )


@contextmanager
def atomic_path(path: Path) -> Iterator[Path]:
    """A temporary path with the same folder and suffix, which replaces `path` when the block ends without an error.

    Missing folders are made. An OSError becomes a WriteError.
    """
    target = Path(os.path.realpath(path))  # write through a link, not over it
    temporary = target.with_name(f".partial-{secrets.token_hex(6)}{target.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        with patiently(lambda: temporary.open("r+b")) as file:
            os.fsync(file.fileno())
        if os.name == "posix":  # on Windows, a read-only temporary file could not be removed
            with suppress(OSError):
                shutil.copymode(target, temporary)
        move(temporary, target, path)
        _sync_folder(target.parent)
    except OSError as error:
        raise WriteError(path, cause_of(error)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_bytes(path: Path, data: bytes) -> None:
    with atomic_path(path) as temporary:
        temporary.write_bytes(data)


def write_text(path: Path, text: str) -> None:
    """Write the text atomically in UTF-8, with the line ends that it has."""
    write_bytes(path, text.encode("utf-8", errors="replace"))


def write_spreadsheet(path: Path, text: str) -> None:
    """Write a CSV table for people to open. Unless it is ASCII, it gets the byte-order mark that Excel needs."""
    write_text(path, text if text.isascii() else "\ufeff" + text)


def json_bytes(document: Mapping[str, Any]) -> bytes:
    """The document as strict JSON. A NaN in a result is a bug, and raises ValueError."""
    return (json.dumps(document, indent=2, allow_nan=False) + "\n").encode()


def write_json(path: Path, document: Mapping[str, Any]) -> None:
    write_bytes(path, json_bytes(document))


def _sync_folder(folder: Path) -> None:
    """Make the new name last through a power cut, on systems where a folder can be opened."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def cause_of(error: OSError) -> str:
    """Why a file could not be written, as the end of a sentence."""
    if error.errno in _FULL:
        return "the disk is full"
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "a file is in the place of one of its folders"
    if sys.platform == "win32" and len(str(Path(error.filename or "").absolute())) >= _LONGEST_WINDOWS_PATH:
        return "the path is too long for Windows, which allows 259 characters. Choose a shorter folder"
    return (error.strerror or str(error)).lower()
