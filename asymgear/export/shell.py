"""Paths in the commands that are printed for a user to paste."""

import re
import shlex
import sys
from pathlib import PurePath

_PLAIN = re.compile(r"[\w./:-]+")
_SPECIAL_IN_DOUBLE_QUOTES = re.compile(r'[$`"\\!]')


def shell_path(path: PurePath) -> str:
    """The path as one word of a command. Double quotes are the only ones that cmd.exe, PowerShell and sh share."""
    text = path.as_posix()
    text = f"./{text}" if text.startswith(("-", "~")) else text
    if _PLAIN.fullmatch(text):
        return text
    if sys.platform != "win32" and _SPECIAL_IN_DOUBLE_QUOTES.search(text):
        return shlex.quote(text)
    return f'"{text}"'
