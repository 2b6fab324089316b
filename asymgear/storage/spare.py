"""Writing under another name while a file is held, as results.csv is on Windows by a spreadsheet that shows it.

A spare file, such as results.new.csv, is in the manifest for as long as it is newer than the file that it stands for.
"""

import itertools
import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from asymgear.errors import Message
from asymgear.export.files import FileHeld
from asymgear.storage.folder import add_to_manifest, manifest_files, remove_manifest_files

_MOST_SPARES = 9


def newest(path: Path) -> Path:
    """The file with the latest content: the spare of `path` if it has one, and else `path`."""
    return next((spare for spare in _spares(path) if spare.is_file()), path)


def write_or_spare(path: Path, write: Callable[[Path], None]) -> tuple[Message, ...]:
    """Write a file, or a spare where that is held. Returns the warning that names the spare, if it took one."""
    folder, spares = path.parent, _spares(path)
    names = (path.with_suffix(f".new{number or ''}{path.suffix}") for number in range(_MOST_SPARES))
    for target in itertools.chain([path], (name for name in names if name in spares or not os.path.lexists(name))):
        with suppress(FileHeld):
            write(target)
            break
    else:
        raise FileHeld(path)
    if outdated := {spare.name for spare in spares if spare != target}:
        remove_manifest_files(folder, keep=manifest_files(folder) - outdated)
    if target == path:
        return ()
    add_to_manifest(folder, [target])
    text = f"{path} is open in another program, or protected, and is out of date. {target.name} was written beside it."
    return (Message(text),)


def _spares(path: Path) -> list[Path]:
    spare = re.compile(rf"{re.escape(path.stem)}\.new\d?{re.escape(path.suffix)}")
    return [path.with_name(name) for name in manifest_files(path.parent) if spare.fullmatch(name)]
