"""Points from a CSV file, or any table of text."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator

import numpy as np

from asymgear.errors import InputError
from asymgear.studies.outline_import.drawing import MOST_POINTS, Drawing, check_coordinates, check_count, rounding_noise

_SPELLINGS = {
    "mm": r"mm|millimet(?:er|re)s?",
    "inches": r"in|inch|inches|zoll",
    "cm": r"cm",
    "metres": r"m|met(?:er|re)s?",
    "microns": r"[uμ]m|microns?",
}
_UNIT = "|".join(_SPELLINGS.values())
_NUMBER = re.compile(rf"'?([-+]?(?:\d[\d.,' ]*|[.,]\d+)(?:e[-+]?\d+)?) ?({_UNIT})?")
_GROUPED = re.compile(r"([-+]?\d{1,3})((?:([.,' ])\d{3})+)((?!\3)[.,]\d+)")
_AXIS = re.compile(r"(?:^|[\W_])([xy])(?:$|[\W_])")
_BROKEN = re.compile(r"[-+]?(nan|inf|infinity)|#[a-z/0]+[!?]|#n/a|#{3,}")
_DELIMITERS = ";\t| ,"  # the comma last, since it may be a decimal comma
_SAMPLE = 200  # lines

Row = tuple[int, list[str]]
"""A line's number and its cells."""


def read_table(text: str) -> Drawing:
    """Read the rows as the points of one line, which is closed where its ends are about one step apart."""
    check_count(text.count("\n"), 2 * MOST_POINTS, "lines")
    plain = unicodedata.normalize("NFKC", text).lower().translate(str.maketrans("−–’“”", '--\'""', "\u200b\u200e"))
    lines = [(number, line) for number, line in enumerate(plain.split("\n"), 1) if line.strip(' \t,;|"')]
    check_count(len(lines), MOST_POINTS, "points")
    sample = lines[:: len(lines) // _SAMPLE + 1]
    delimiter = max(
        _DELIMITERS,
        key=lambda d: sum(len(_numeric(cells)) >= 2 for _, cells in _rows(sample, d)) ** 2 * (0.5 if d == "," else 1),
    )
    rows = list(_rows(lines, delimiter))
    columns, first, last = _layout(rows, delimiter)
    if delimiter == ",":
        _check_widths(rows[first : last + 1], columns)
    values = np.array(list(_points(rows, columns, first, last)))
    check_coordinates(values)
    points = values[:, 0] + 1j * values[:, 1]
    if len(points) > 3 and abs(points[-1] - points[0]) <= 1.5 * np.abs(np.diff(points)).max():
        points = np.append(points, points[0])
    return Drawing((points,), _unit(rows[max(first - 2, 0) : first + 1], columns), rounding_noise(values))


def _rows(lines: list[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    for number, line in lines:
        if delimiter == " ":
            cells = re.sub(rf" (?=[(\[]?(?:{_UNIT})\b)", "_" if _AXIS.search(line) else "", line).split()
        elif '"' in line and len(line) < 10_000:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        else:
            cells = line.split(delimiter)
        yield number, [cell.strip().lstrip("=").strip('"') for cell in cells]


def _number(cell: str) -> float | None:
    match = _NUMBER.fullmatch(cell) if len(cell) < 80 else None
    if match is None:
        return None
    digits = match[1].strip()
    if grouped := _GROUPED.fullmatch(digits):
        digits = grouped[1] + grouped[2].replace(grouped[3], "") + grouped[4]
    try:
        return float(digits.replace(",", "."))
    except ValueError:
        return None


def _numeric(cells: list[str]) -> tuple[int, ...]:
    return tuple(index for index, cell in enumerate(cells[:64]) if _number(cell) is not None)


def _named_columns(cells: list[str]) -> tuple[int, int] | None:
    axes = [match[1] if (match := _AXIS.search(cell[:80])) else None for cell in cells]
    return (axes.index("x"), axes.index("y")) if "x" in axes and "y" in axes else None


def _layout(rows: list[Row], delimiter: str) -> tuple[tuple[int, int], int, int]:
    """The columns of x and y, and the first and last row that has both."""
    sample = [(cells, _numeric(cells)) for _, cells in rows[:: len(rows) // _SAMPLE + 1]]
    patterns = Counter(numeric for _, numeric in sample if len(numeric) >= 2)
    if not patterns:
        raise InputError("has no rows with two numbers. Give one point a row, x and y.")
    numeric = patterns.most_common(1)[0][0]
    typical = [cells for cells, pattern in sample if pattern == numeric]
    if (
        delimiter == ","
        and len(numeric) >= 4
        and all(row[k].lstrip("+-").isdigit() for row in typical for k in numeric)
    ):
        raise InputError(
            "has commas both between the columns and as decimal marks. Separate the columns by semicolons."
        )
    for index, (_, cells) in enumerate(rows[:_SAMPLE]):
        columns = _named_columns(cells)
        if columns and set(columns) <= set(numeric):
            first, last = _extent(rows, columns, index + 1)
            begun = (k for k in range(index + 1, first) if set(_numeric(rows[k][1])) & set(columns))
            return columns, next(begun, first), last
        if _numeric(cells) == numeric and not any(_named_columns(later) for _, later in rows[index:_SAMPLE]):
            break
    columns = _coordinate_columns(numeric, typical)
    return columns, *_extent(rows, columns, 0)


def _coordinate_columns(numeric: tuple[int, ...], rows: list[list[str]]) -> tuple[int, int]:
    """The columns of x and y in a table without a header: those that are neither constant nor a count."""
    values = {k: np.array([_number(cells[k]) for cells in rows], dtype=float) for k in numeric}
    varying = [k for k, v in values.items() if v.max() > v.min() and (v != np.round(v)).any()]
    columns = numeric if len(numeric) == 2 else varying
    if len(columns) != 2:
        raise InputError(f"has {len(numeric)} columns of numbers. Name two of them x and y in a header row.")
    return columns[0], columns[1]


def _point(cells: list[str], columns: tuple[int, int]) -> tuple[float, float] | None:
    x, y = (_number(cells[k]) if k < len(cells) else None for k in columns)
    return None if x is None or y is None else (x, y)


def _extent(rows: list[Row], columns: tuple[int, int], start: int) -> tuple[int, int]:
    order = range(start, len(rows))
    first, last = (next((k for k in run if _point(rows[k][1], columns)), None) for run in (order, reversed(order)))
    if first is None or last is None:
        raise InputError("has no points under its header.")
    return first, last


def _check_widths(rows: list[Row], columns: tuple[int, int]) -> None:
    """Refuse a row with more numbers than the others: a decimal comma has moved them into other columns."""
    usual = Counter(len(cells) for _, cells in rows).most_common(1)[0][0]
    for number, cells in rows:
        if len(cells) > usual and _number(cells[usual]) is not None and _point(cells, columns):
            raise InputError(f"line {number}: has {len(cells)} values, not {usual}. Write decimals with a point.")


def _points(rows: list[Row], columns: tuple[int, int], first: int, last: int) -> Iterator[tuple[float, float]]:
    """The point of each row. Titles, footers and comments are passed over; a damaged point is refused."""
    for index, (number, cells) in enumerate(rows):
        inside = first <= index <= last
        if inside and (point := _point(cells, columns)):
            yield point
            continue
        wanted = [cells[k] if k < len(cells) else "" for k in columns]
        remark = cells[0].startswith(("#", "//", "%")) if cells else True
        damaged = inside and not remark and any(re.match(r"[-+.,]?\d", cell) for cell in wanted)
        if damaged or any(_BROKEN.fullmatch(cell) for cell in wanted):
            raise InputError(
                f"line {number}: x and y must be finite numbers, not {wanted[0][:30]!r} and {wanted[1][:30]!r}."
            )


def _unit(rows: list[Row], columns: tuple[int, int]) -> str | None:
    """The unit named in the first point's cells or the two rows above them: 1.5mm, x_mm, X (in), [mm]."""
    cells = [row[k] for _, row in rows if max(columns) < len(row) for k in columns]
    found = {
        unit
        for unit, spelling in _SPELLINGS.items()
        if any(re.search(rf"(?:^|[\W_\d])(?:{spelling})[)\]]?$", cell[-80:]) for cell in cells)
    }
    if len(found) > 1:
        raise InputError(f"gives its coordinates in both {' and '.join(sorted(found))}. Use one unit.")
    return found.pop() if found else None
