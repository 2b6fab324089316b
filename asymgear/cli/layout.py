"""Fitting text and tables to a terminal's width. Lines break between words only, so never inside a number."""

import re
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

Rows = Sequence[Sequence[str]]

_WORD = re.compile(r" *[^ ]+(?: %[^ ]*)?")  # with the spaces before it; a percentage is one word
_GAP = 2  # between two columns; half of it follows the last


def wrapped(text: str, width: int) -> str:
    """The text in lines of this width. A longer word, such as a path, has a line to itself."""
    lines: list[str] = []
    for line in text.split("\n"):
        lines.append("")
        for word in _WORD.findall(line):
            if lines[-1] and cell_len(lines[-1] + word) > width:
                lines.append(word.lstrip())
            else:
                lines[-1] += word
    return "\n".join(lines)


def column_groups(rows: Rows, width: int) -> Iterator[dict[int, int]]:
    """Yield the width of each column by its index, for each of the parts in which a table fits the terminal.

    The widest columns are wrapped first. If that is not enough, the table is split, and each part has the first column.
    """
    columns = list(zip(*rows, strict=True))
    widest, least = ([_width(column, limit) for column in columns] for limit in (width, 1))
    group = [0]
    for index in range(1, len(columns)):
        if len(group) > 1 and total_width([least[each] for each in (*group, index)]) > width:
            yield _narrowed({each: widest[each] for each in group}, least, width)
            group = [0]
        group.append(index)
    yield _narrowed({each: widest[each] for each in group}, least, width)


def _width(column: Sequence[str], limit: int) -> int:
    return max(1, *(cell_len(line) for cell in column for line in wrapped(cell, limit).split("\n")))


def total_width(widths: Sequence[int]) -> int:
    """The width of a table whose columns have these widths."""
    return sum(widths) + _GAP * len(widths) - 1


def _narrowed(widths: dict[int, int], least: Sequence[int], width: int) -> dict[int, int]:
    for _ in range(total_width(list(widths.values())) - width):
        if loose := [each for each in widths if widths[each] > least[each]]:
            widths[max(loose, key=widths.__getitem__)] -= 1
    return widths
