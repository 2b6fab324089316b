"""What `reproduce` returns: published values beside ours, each judged by a tolerance for its kind."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from pathlib import Path
from typing import Any

from asymgear.pipeline.document import header

_ROUNDING = 1e-9


class Agreement(StrEnum):
    AGREES = "agrees"
    DIFFERS = "differs"
    NOT_COMPARABLE = "not comparable"


class Rule(Enum):
    LAST_DIGIT = auto()
    RELATIVE = auto()
    ABSOLUTE = auto()
    AT_LEAST = auto()
    AT_MOST = auto()


def decimals(printed: str) -> int:
    return len(printed.partition(".")[2])


@dataclass(frozen=True)
class Tolerance:
    kind: str
    rule: Rule
    size: float
    words: str
    reason: str

    def allows(self, printed: str, value: float) -> bool:
        published = float(printed)
        if self.rule in (Rule.AT_LEAST, Rule.AT_MOST):
            return value >= published if self.rule is Rule.AT_LEAST else value <= published
        unit = {Rule.LAST_DIGIT: 10.0 ** -decimals(printed), Rule.RELATIVE: abs(published), Rule.ABSOLUTE: 1.0}
        return abs(value - published) <= self.size * unit[self.rule] * (1 + _ROUNDING)


@dataclass(frozen=True)
class Assumption:
    """An input that the paper does not state: what we take, and another value that it might have had."""

    name: str
    taken: str
    alternative: str


@dataclass(frozen=True)
class Value:
    """A result of ours, and what it becomes when each assumption in turn takes its alternative."""

    ours: float
    otherwise: tuple[tuple[Assumption, float], ...] = ()

    def combined(self, other: "Value", operation: Callable[[float, float], float]) -> "Value":
        """An assumption that both rest on changes in both at once."""
        first, second = dict(self.otherwise), dict(other.otherwise)
        return Value(
            operation(self.ours, other.ours),
            tuple((key, operation(first.get(key, self.ours), second.get(key, other.ours))) for key in first | second),
        )

    def __mul__(self, other: "Value") -> "Value":
        return self.combined(other, lambda first, second: first * second)

    def __truediv__(self, other: "Value") -> "Value":
        return self.combined(other, lambda first, second: first / second)

    def also(self, assumption: Assumption, otherwise: float) -> "Value":
        """With one more assumption."""
        return Value(self.ours, (*self.otherwise, (assumption, otherwise)))

    def rescaled(self, ours: float) -> "Value":
        """Another result, which is taken to depend on the assumptions in the same proportion."""
        return self * Value(ours / self.ours)

    def change_from(self, before: "Value") -> "Value":
        """In per cent."""
        return self.combined(before, lambda after, first: 100 * (after / first - 1))


@dataclass(frozen=True)
class ComparisonRow:
    """Without a tolerance the row is not comparable, and `cause` says why."""

    quantity: str
    printed: str | None
    """With the digits that the paper gives."""
    value: Value | None
    tolerance: Tolerance | None
    cause: str = ""
    """What is known of a difference. It is told only if there is one."""
    remark: str = ""
    """Told in any case."""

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
        """With one more decimal than the paper prints."""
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


@dataclass(frozen=True)
class Section:
    title: str
    rows: tuple[ComparisonRow, ...]


@dataclass(frozen=True)
class Picture:
    name: str
    title: str
    caption: str
    png: bytes


@dataclass(frozen=True)
class PaperResult:
    name: str
    citation: str
    remarks: str
    """Which design files are used, and the paper's misprints."""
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
        """One for each value, as in the JSON."""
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
