"""A results folder: one writer at a time, and a manifest of the files that asymgear put there.

The manifest is how a new run removes all of an earlier one and nothing else.
"""

import json
import os
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from filelock import FileLock, Timeout

from asymgear.errors import AsymgearError, InputError
from asymgear.export.files import WriteError, refuse_overwrite, write_bytes, write_text

DESIGN_FILE, RESULT_FILE = "design.toml", "result.json"
STUDY_FILE, JOURNAL_FILE = "study.toml", "designs.jsonl"
CHECKPOINT_FILE, REPORT_FILE = "checkpoint.json", "report.html"

_LOCK, _MANIFEST, _STAGE = ".asymgear.lock", ".asymgear-files.json", ".asymgear-stage"
_SIGNS_OF_RESULTS = (RESULT_FILE, JOURNAL_FILE, CHECKPOINT_FILE)
_WRITTEN_BESIDE = {DESIGN_FILE: RESULT_FILE, STUDY_FILE: JOURNAL_FILE}
"""Names that users give their own files too, each with the result that shows it to be asymgear's copy."""
_FORMAT = 1
_LOCK_TIMEOUT = 0.5  # seconds; `status` holds the lock for an instant


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Make the folder and be its only writer. The system frees the lock when the process dies."""
    lock = FileLock(folder / _LOCK)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=_LOCK_TIMEOUT)
    except Timeout:
        raise _in_use(folder) from None
    except OSError as error:
        raise AsymgearError(f"Cannot write to {folder}: {(error.strerror or str(error)).lower()}.") from error
    try:
        _remove_partial_files(folder)
        yield
    finally:
        lock.release()


def is_busy(folder: Path) -> bool:
    if not os.path.lexists(folder / _LOCK):
        return False
    try:
        with FileLock(folder / _LOCK, timeout=0.1):
            return False
    except OSError as error:
        return isinstance(error, Timeout)


def _in_use(folder: Path) -> InputError:
    return InputError(
        f"{folder} is in use: another asymgear process is writing to it. "
        "Choose another folder, or follow that run with `asymgear status`."
    )


def _remove_partial_files(folder: Path) -> None:
    """Remove what a killed writer left half done."""
    shutil.rmtree(folder / _STAGE, ignore_errors=True)
    for path in folder.glob(".partial-" + "[0-9a-f]" * 12 + "*"):
        with suppress(OSError):
            path.unlink()


def check_room(folder: Path, names: Collection[str], overwrite: bool) -> None:
    """Raise InputError unless files of these names may be written to the folder."""
    if os.path.lexists(folder) and not folder.is_dir():
        raise InputError(f"{folder} is a file. Give a folder for the results.")
    for path in (folder / name for name in names):
        if path.is_dir():
            raise InputError(f"{path} is a folder, in the place of a result file. Choose another folder.")
    results = [name for name in _SIGNS_OF_RESULTS if (folder / name).exists()]
    for name, sign in _WRITTEN_BESIDE.items():
        if name in names and (folder / name).exists() and sign not in results and name not in manifest_files(folder):
            raise InputError(f"{folder / name} is your own file, and would be overwritten. Choose another folder.")
    advice = "To go on with a stopped run, use `asymgear resume`." if CHECKPOINT_FILE in results else ""
    refuse_overwrite([folder / name for name in dict.fromkeys((*results, *names))], overwrite, advice)


def check_free(folder: Path, names: Collection[str], overwrite: bool) -> None:
    """Raise InputError unless the folder is idle and has room. Call it before the work."""
    if is_busy(folder):
        raise _in_use(folder)
    check_room(folder, names, overwrite)


def check_spared(folder: Path, names: Collection[str], source: Path) -> None:
    """Raise InputError if results of these names would replace or remove a file that they are computed from."""
    if source.is_file() and any(
        (folder / name).is_file() and (folder / name).samefile(source) for name in {*names, *manifest_files(folder)}
    ):
        raise InputError(f"{source} would be lost when the results are written to {folder}. Choose another folder.")


@contextmanager
def lock_output(folder: Path, names: Collection[str], overwrite: bool) -> Iterator[None]:
    """Be the only writer of a free folder. Another job may have filled it since it was last checked."""
    check_free(folder, names, overwrite)
    with locked(folder):
        check_room(folder, names, overwrite)
        yield


def manifest_files(folder: Path) -> set[str]:
    """The manifest's files that lie in the folder; none where the manifest is missing or damaged."""
    try:
        document = json.loads((folder / _MANIFEST).read_bytes())
        names = document["files"] if document["format"] == _FORMAT else []
        return {name for name in names if _is_inside(folder / name, folder)}
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return set()


def add_to_manifest(folder: Path, paths: Iterable[Path]) -> None:
    """List files as made from this folder's results. Those outside the folder are passed over."""
    home, known = folder.resolve(), manifest_files(folder)
    names = {_placed(path).relative_to(home).as_posix() for path in paths if _is_inside(path, folder)}
    if not names <= known:
        _write_manifest(folder, known | names)


def remove_manifest_files(folder: Path, keep: Collection[str] = ()) -> None:
    """Remove the manifest's files, except those to `keep`, with result.json first."""
    names = manifest_files(folder)
    for name in sorted(names.difference(keep), key=lambda name: name != RESULT_FILE):
        with suppress(FileNotFoundError, IsADirectoryError):
            (folder / name).unlink()
        for parent in Path(name).parents[:-1]:
            with suppress(OSError):
                (folder / parent).rmdir()
    if not names.issubset(keep):
        with suppress(AsymgearError):  # on a full disk the longer list serves too
            _write_manifest(folder, names.intersection(keep))


@contextmanager
def replacing(folder: Path, keep: Collection[str] = ()) -> Iterator[Path]:
    """An empty folder whose files replace the earlier results, once the block has written them all.

    result.json goes first and comes last, so a folder that has it holds one whole run.
    """
    stage = folder / _STAGE
    try:
        yield stage
        names = sorted((path.name for path in stage.iterdir()), key=lambda name: name == RESULT_FILE)
        add_to_manifest(folder, [folder / name for name in names])
        (folder / RESULT_FILE).unlink(missing_ok=True)
        remove_manifest_files(folder, {*names, *keep})
        for name in names:
            (stage / name).replace(folder / name)
    except WriteError as error:
        raise WriteError(folder / error.path.name, error.cause) from error
    finally:
        shutil.rmtree(stage, ignore_errors=True)


def _placed(path: Path) -> Path:
    """The absolute path of the file's own entry; a link at its end is not followed."""
    return path.parent.resolve() / path.name


def _is_inside(path: Path, folder: Path) -> bool:
    return path.name != ".." and folder.resolve() in _placed(path).parents


def _write_manifest(folder: Path, names: set[str]) -> None:
    write_text(folder / _MANIFEST, json.dumps({"format": _FORMAT, "files": sorted(names)}, indent=1) + "\n")


@dataclass(frozen=True)
class StudyFiles:
    paths: tuple[Path, ...]

    @classmethod
    def reserved(cls, out: str | PathLike[str], names: Iterable[str], overwrite: bool) -> "StudyFiles":
        """The files of these names in `out`. Raises InputError, before any work is done, unless they may be written."""
        folder = Path(out)
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file. Give a folder for the results.")
        paths = tuple(folder / name for name in names)
        refuse_overwrite(paths, overwrite)
        return cls(paths)

    def write(self, contents: Iterable[bytes]) -> tuple[Path, ...]:
        for path, content in zip(self.paths, contents, strict=True):
            write_bytes(path, content)
        return self.paths
