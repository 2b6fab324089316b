"""What `reproduce` returns: published values beside ours, each judged by a tolerance for its kind."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any

from asymgear.geometry.pair import Member
from asymgear.pipeline.document import header
from asymgear.studies.papers.tolerances import Rule, Tolerance, decimals

AN_INPUT = "An input: the paper gives no tip diameters, so ours are set to give this."


class Agreement(StrEnum):
    AGREES = "agrees"
    DIFFERS = "differs"
    NOT_COMPARABLE = "not comparable"


@dataclass(frozen=True)
class Assumption:
    """An input that the paper does not state: what we take, and another value that it might have had."""

    name: str
    taken: str
    alternative: str
    overrides: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The keys of the design file that give the alternative, where there are any."""


@dataclass(frozen=True)
class Value:
    """A result of ours, and what it becomes when each assumption in turn takes its alternative."""

    ours: float
    otherwise: tuple[tuple[Assumption, float], ...] = ()

    def combined(self, other: "Value", operation: Callable[[float, float], float]) -> "Value":
        """Apply an operation to two values. An assumption that both rest on changes in both at once."""
        first, second = dict(self.otherwise), dict(other.otherwise)
        return Value(
            operation(self.ours, other.ours),
            tuple((key, operation(first.get(key, self.ours), second.get(key, other.ours))) for key in first | second),
        )

    def __mul__(self, other: "Value") -> "Value":
        return self.combined(other, lambda first, second: first * second)

    def __truediv__(self, other: "Value") -> "Value":
        return self.combined(other, lambda first, second: first / second)

    def with_assumption(self, assumption: Assumption, otherwise: float) -> "Value":
        """A copy with one more assumption, and the result under its alternative."""
        return Value(self.ours, (*self.otherwise, (assumption, otherwise)))

    def rescaled(self, ours: float) -> "Value":
        """The value of another result, which is taken to depend on the assumptions in the same proportion."""
        return self * Value(ours / self.ours)

    def change_from(self, before: "Value") -> "Value":
        """The change from `before` to this value, in per cent."""
        return self.combined(before, lambda after, first: 100 * (after / first - 1))


@dataclass(frozen=True)
class ComparisonRow:
    """A published value beside ours. Without a tolerance they are not comparable, and `cause` says why."""

    quantity: str
    printed: str | None
    """The published value, with the digits that the paper gives."""
    value: Value | None
    tolerance: Tolerance | None
    cause: str = ""
    """What is known of a difference. It is told only if there is one."""
    remark: str = ""
    """A note that is shown whether or not the values agree."""

    @property
    def published(self) -> float | None:
        return None if self.printed is None else float(self.printed)

    @property
    def ours(self) -> float | None:
        return None if self.value is None else self.value.ours

    @property
    def otherwise(self) -> tuple[tuple[Assumption, float], ...]:
        return self.value.otherwise if self.value else ()

    @property
    def status(self) -> Agreement:
        if self.tolerance is None or self.printed is None or self.ours is None:
            return Agreement.NOT_COMPARABLE
        return Agreement.AGREES if self.tolerance.allows(self.printed, self.ours) else Agreement.DIFFERS

    @property
    def reason(self) -> str:
        cause = "" if self.status is Agreement.AGREES else self.cause or "The cause is not known."
        return " ".join(text for text in (cause, self.remark) if text)

    def shown(self, value: float) -> str:
        """Format a value with one more decimal than the paper prints."""
        if self.printed is None:
            return f"{value:.4g}"
        places = decimals(self.printed) + 1
        return f"{round(value, places) + 0.0:.{places}f}"

    @property
    def difference(self) -> str:
        """Ours less the published value, in the terms of the tolerance."""
        if self.tolerance is None or self.published is None or self.ours is None:
            return ""
        if self.tolerance.rule is Rule.RELATIVE:
            return f"{round(100 * (self.ours - self.published) / abs(self.published), 1) + 0.0:+.1f} %"
        gap = self.shown(self.ours - self.published)
        return f"+{gap}" if float(gap) > 0 else gap

    @property
    def note(self) -> str:
        """The reason and the assumptions as one text."""
        parts = [self.reason]
        if self.tolerance and self.status is Agreement.DIFFERS:
            parts.insert(0, f"Off by {self.difference}; the tolerance is {self.tolerance.words}.")
        parts += [
            f"Assumed {key.name}: {key.taken}; with {key.alternative}, ours is {self.shown(value)}."
            for key, value in self.otherwise
        ]
        return " ".join(part for part in parts if part)


def gear_rows(
    quantity: str, printed: str, values: Sequence[Value], tolerance: Tolerance | None, cause: str = "", remark: str = ""
) -> list[ComparisonRow]:
    """One row for the pinion and one for the gear. `printed` is "pinion / gear"."""
    return [
        ComparisonRow(f"{member.label}'s {quantity}", text, value, tolerance, cause, remark)
        for member, text, value in zip(Member, printed.split(" / "), values, strict=True)
    ]


def ratios(above: Sequence[Value], below: Sequence[Value]) -> list[Value]:
    return [first / second for first, second in zip(above, below, strict=True)]


def printed_ratios(above: str, below: str) -> str:
    """The quotient of two printed values, or of two "pinion / gear" texts, as text."""
    pairs = zip(above.split(" / "), below.split(" / "), strict=True)
    return " / ".join(f"{float(first) / float(second):.3f}" for first, second in pairs)


def not_computed(quantity: str, printed: str, reason: str) -> ComparisonRow:
    """The row of a published value that nothing here computes."""
    return ComparisonRow(quantity, printed, None, None, reason)


@dataclass(frozen=True)
class Section:
    title: str
    rows: tuple[ComparisonRow, ...]


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    caption: str
    png: bytes = b""
    """Empty until it is drawn."""


Sections = dict[str, Iterable[ComparisonRow]]
"""A paper's rows by the title of their section. They are generators, so each is computed when it is read."""
Pictures = dict[Picture, Callable[[], bytes]]
"""A paper's pictures, each with the function that draws it."""


@dataclass(frozen=True)
class Paper:
    """A publication, and how to recompute it."""

    name: str
    citation: str
    remarks: str
    """Which design files are used, and the paper's misprints."""
    contents: Callable[[], tuple[Sections, Pictures]]
    """Lists the sections and pictures without computing any, so that their files can be reserved first."""


@dataclass(frozen=True)
class PaperResult:
    name: str
    citation: str
    remarks: str
    sections: tuple[Section, ...]
    pictures: tuple[Picture, ...]
    """Drawn only for a result that is written."""

    @property
    def rows(self) -> tuple[ComparisonRow, ...]:
        return tuple(row for section in self.sections for row in section.rows)

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        return tuple(dict.fromkeys(key for row in self.rows for key, _ in row.otherwise))

    def count(self, status: Agreement) -> int:
        return sum(row.status is status for row in self.rows)


@dataclass(frozen=True)
class Reproduction:
    papers: tuple[PaperResult, ...]
    files: tuple[Path, ...] = ()

    @property
    def rows(self) -> list[dict[str, Any]]:
        """One row for each compared value, as in the JSON."""
        return [
            _row_document(paper.name, section.title, row)
            for paper in self.papers
            for section in paper.sections
            for row in section.rows
        ]

    def to_dict(self) -> dict[str, Any]:
        """The content of reproduce.json."""
        return header("The papers reproduced") | {"rows": self.rows}


def _row_document(paper: str, section: str, row: ComparisonRow) -> dict[str, Any]:
    assert row.ours is None or math.isfinite(row.ours), row.quantity
    return {
        "paper": paper,
        "quantity": f"{section}: {row.quantity}",
        "published": row.published,
        "ours": row.ours,
        "status": row.status.value,
        "note": row.note,
        "tolerance": row.tolerance and row.tolerance.words,
        "assumed": [
            {"input": key.name, "taken": key.taken, "alternative": key.alternative, "ours": value}
            for key, value in row.otherwise
        ],
    }
