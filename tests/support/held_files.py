"""Files that another program has open, as Windows treats them: they can be read, but not renamed or removed."""

import errno
import os
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch


@contextmanager
def held(*paths, times=None, after=0):
    """Refuse to replace or remove these files: always or so many `times`, once `after` attempts have gone through."""
    attempts = []

    def guarded(function):
        def call(*names, **options):
            if any(Path(name) in paths and Path(name).exists() for name in names):
                attempts.append(names)
                if len(attempts) > after and (times is None or len(attempts) <= after + times):
                    raise PermissionError(errno.EACCES, "Access is denied", str(names[-1]))
            return function(*names, **options)

        return call

    functions = {name: guarded(getattr(os, name)) for name in ("replace", "rename", "unlink")}
    with patch.multiple(os, **functions), patch("time.sleep"):
        yield


def snapshot(folder):
    """The content of every file but the lock, hidden ones included."""
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".asymgear.lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}
