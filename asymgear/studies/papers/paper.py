"""What a paper's module provides, and the rows that all of them make."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from asymgear.geometry.pair import Member
from asymgear.studies.papers.result import ComparisonRow, Section, Tolerance, Value

AN_INPUT = "An input: the paper gives no tip diameters, so ours are set to give this."


@dataclass(frozen=True)
class Sketch:
    """A picture that is not yet drawn."""

    name: str
    title: str
    caption: str
    draw: Callable[[], bytes]


Parts = Iterator[Section | Sketch]


@dataclass(frozen=True)
class Paper:
    name: str
    citation: str
    remarks: str
    parts: Callable[[], Parts]
    """Computes each section as it is asked for the next."""
    sections: int
    pictures: tuple[str, ...]
    """Their names, so that the files can be reserved before the work."""


def gear_rows(
    quantity: str, printed: str, values: Sequence[Value], tolerance: Tolerance | None, cause: str = "", remark: str = ""
) -> list[ComparisonRow]:
    """`printed` is "pinion / gear"."""
    return [
        ComparisonRow(f"{member.label}'s {quantity}", text, value, tolerance, cause, remark)
        for member, text, value in zip(Member, printed.split(" / "), values, strict=True)
    ]


def ratios(above: Sequence[Value], below: Sequence[Value]) -> list[Value]:
    return [first / second for first, second in zip(above, below, strict=True)]


def printed_ratios(above: str, below: str) -> str:
    """Of two printed values, or of two "pinion / gear"."""
    pairs = zip(above.split(" / "), below.split(" / "), strict=True)
    return " / ".join(f"{float(first) / float(second):.3f}" for first, second in pairs)


def unmatched(quantity: str, printed: str, reason: str) -> ComparisonRow:
    """A published value that nothing here computes."""
    return ComparisonRow(quantity, printed, None, None, reason)
