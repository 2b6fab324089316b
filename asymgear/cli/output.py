"""Printing: results go to stdout, and progress, warnings and errors to stderr. No text is read as rich markup."""

import json
import math
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

import rich.table
from rich import box
from rich.console import Console, RenderableType
from rich.text import Text

from asymgear.errors import Message
from asymgear.export.tables.table import Table

if TYPE_CHECKING:
    from asymgear.pipeline.result import RunResult


stdout = Console(markup=False, emoji=False, highlight=False)
stderr = Console(markup=False, emoji=False, highlight=False, stderr=True)

_warned: set[str] = set()


def say(result: RenderableType = "") -> None:
    """Print a table, or a text with its lines unbroken so that paths can be copied."""
    stdout.print(result, soft_wrap=isinstance(result, str | Text))


def note(text: str) -> None:
    """Tell the user something that is no part of the result."""
    stderr.print(text, soft_wrap=True)


def warn(warnings: Iterable[Message]) -> None:
    """Print each warning, once in a command."""
    for warning in warnings:
        if warning not in _warned:
            _warned.add(warning)
            stderr.print(Text.assemble(("Warning: ", "yellow"), warning), soft_wrap=True)


def forget_warnings() -> None:
    _warned.clear()


def complain(message: str) -> None:
    with suppress(OSError):
        stderr.print(Text.assemble(("Error: ", "bold red"), message), soft_wrap=True)


def print_json(document: Any) -> None:
    """Print strict JSON in ASCII, which every console carries. A number that is not finite becomes null."""
    sys.stdout.write(json.dumps(_plain(document), indent=2, allow_nan=False) + "\n")


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value  # NumPy's numbers and arrays
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, PurePath) else value


def show_tables(tables: Iterable[Table]) -> None:
    """Print each table with its title and note. A narrow terminal wraps cells, and cuts none short."""
    for table in tables:
        shown = rich.table.Table(
            box=box.SIMPLE_HEAD, show_header=bool(table.header), show_edge=False, padding=(0, 1, 0, 0)
        )
        for index, heading in enumerate(_filled(table.header, table.width)):
            shown.add_column(Text(heading), justify="right" if index and table.numeric else "left", overflow="fold")
        for row in table.rows:
            shown.add_row(*map(Text, _filled(row, table.width)), style="bold" if len(row) == 1 else None)
        if table.title:
            say(Text(table.title, "bold"))
        say(shown)
        if table.note:
            say(Text(table.note, "dim"))
        say()


def _filled(row: tuple[str, ...], width: int) -> tuple[str, ...]:
    return row + ("",) * (width - len(row))


def show_result(result: "RunResult", as_json: bool) -> None:
    """Print the tables or the JSON document on stdout, then the warnings on stderr, where they are seen last."""
    from asymgear.api.kinds import kind_of_design
    from asymgear.storage.folder import REPORT_FILE

    if as_json:
        print_json(result.to_dict())
    else:
        lines, tables = kind_of_design(result.train.design).summary(result)
        say(Text(result.train.design.name, "bold"))
        say(lines + "\n")
        show_tables(tables)
    warn(result.warnings)
    if result.folder is not None:
        (note if as_json else say)(f"Results: {result.folder}\nReport:  {result.folder / REPORT_FILE}")
