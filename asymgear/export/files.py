"""Writing files so that a reader finds the old content or the new, never a part of either."""

import errno
import json
import os
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from asymgear.errors import AsymgearError, InputError

_FULL = {errno.ENOSPC, getattr(errno, "EDQUOT", errno.ENOSPC)}
_NAMES_SHOWN = 3


class WriteError(AsymgearError):
    """A file could not be written."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(f"Cannot write {path}: {cause}. Any earlier file is unchanged.")
        self.path, self.cause = path, cause


def refuse_overwrite(paths: Iterable[Path], overwrite: bool, advice: str = "") -> None:
    """Raise InputError if any of the paths is taken, unless `overwrite`. Call it before the work, with every path."""
    taken = [] if overwrite else [str(path) for path in paths if os.path.lexists(path)]
    if taken:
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
        with temporary.open("r+b") as file:
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(target, temporary)
        temporary.replace(target)
        _sync_folder(target.parent)
    except OSError as error:
        raise WriteError(path, _cause(error)) from error
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_bytes(path: Path, data: bytes) -> None:
    with atomic_path(path) as temporary:
        temporary.write_bytes(data)


def write_text(path: Path, text: str) -> None:
    """Write the text atomically in UTF-8, with the line ends that it has."""
    write_bytes(path, text.encode("utf-8", errors="replace"))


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


def _cause(error: OSError) -> str:
    if error.errno in _FULL:
        return "the disk is full"
    if isinstance(error, FileExistsError | NotADirectoryError):
        return "a file is in the place of one of its folders"
    return (error.strerror or str(error)).lower()
