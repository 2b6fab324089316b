"""What every exporter takes: the body to be made, and what a user can choose about its file."""

from dataclasses import dataclass
from enum import StrEnum

from asymgear.geometry.outline import Outline

DEFAULT_TOLERANCE = 2e-4
"""How far a written curve may leave the true one by default, in modules."""


class Part(StrEnum):
    GEAR = "gear"
    TOOTH = "tooth"
    SPACE = "space"


class Unit(StrEnum):
    MM = "mm"
    INCH = "in"

    @property
    def size(self) -> float:
        """The length of the unit in mm."""
        return 25.4 if self is Unit.INCH else 1.0


@dataclass(frozen=True)
class ExportOptions:
    part: Part = Part.GEAR
    unit: Unit = Unit.MM
    tolerance: float = DEFAULT_TOLERANCE
    """How far a written curve may leave the true one, in modules."""
    r12: bool = False
    """A polyline of arcs is written as DXF R12."""


DEFAULTS = ExportOptions()


@dataclass(frozen=True)
class Body:
    name: str
    """The stem of its files."""
    outline: Outline
    face_width: float
    driver: bool
    title: str = ""
    """The design's name, which is the user's text."""

    @staticmethod
    def sense(driver: bool) -> str:
        """The rotation as drawn, with the top tooth's drive flank facing left. A driver's drive flank leads."""
        return "counter-clockwise" if driver else "clockwise"

    @property
    def caption(self) -> str:
        """The design's and the body's names as one line of printable text."""
        title = " ".join("".join(c if c.isprintable() else " " for c in self.title).split())
        return f"{title}: {self.name}" if title else self.name
