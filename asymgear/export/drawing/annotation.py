"""What a draughtsman adds to a view: scales, numbers, dimensions, leaders and hatching."""

import math
from dataclasses import dataclass

import numpy as np

from asymgear.export.cad.gear_data import GearData, Limits
from asymgear.export.cad.options import Unit
from asymgear.export.drawing.paper import LETTER, Line, Paper

DIMENSION, CAPTION = 3.0, 3.8
"""Font sizes in mm."""
_STEPS = (1.0, 2.0, 2.5, 4.0, 5.0)
_SCALES = sorted({(step * 10**power) ** sign for step in _STEPS for power in range(6) for sign in (1, -1)})
_HATCH = 3.0  # mm along an edge


def usual_scale(most: float) -> float:
    """The largest round scale that is not above `most`."""
    return max((scale for scale in _SCALES if scale <= most), default=_SCALES[0])


def scale_text(scale: float) -> str:
    return f"{scale:g}:1" if scale >= 1 else f"1:{1 / scale:g}"


@dataclass(frozen=True)
class Numbers:
    """Writes lengths in the drawing's unit, to 0.001 mm or 0.0001 in, and finer for small teeth."""

    unit: Unit
    decimals: int

    @classmethod
    def of(cls, data: GearData) -> "Numbers":
        finer = max(0, -math.floor(math.log10(data.reference.module) + 1e-9))
        return cls(data.unit, 3 + finer + (data.unit is Unit.INCH))

    def length(self, value: float, finer: int = 0) -> str:
        return f"{value / self.unit.size:z.{self.decimals + finer}f}"

    def plain(self, value: float) -> str:
        """A length without the zeros at its end, for a size that has no tolerance."""
        return self.length(value).rstrip("0").rstrip(".")

    def at_most(self, value: float, finer: int = 0) -> str:
        """A length rounded down, for a tolerance that must not grow."""
        step = self.unit.size / 10 ** (self.decimals + finer)
        return self.length(math.floor(value / step + 1e-6) * step, finer)

    def limits(self, limits: Limits) -> str:
        """Both limits from the lower to the upper, or one number where they are the same."""
        return " – ".join(dict.fromkeys(map(self.length, limits)))


def leader(
    paper: Paper, tip: complex, elbow: complex, text: str, toward: int, size: float = LETTER, under: bool = False
) -> None:
    """Draw an arrow to `tip` from a line that carries the text, and runs from the elbow to the right (+1) or left."""
    width = paper.text(
        text, elbow + toward + 1j * (-0.9 - 0.76 * size if under else 1.1), size, align=float(toward < 0)
    )
    paper.line([tip, elbow, elbow + toward * (width + 2)])
    paper.arrowhead(tip, tip - elbow)


def dimension(paper: Paper, first: complex, last: complex, shift: complex, text: str) -> None:
    """Dimension the distance from a point to one right of it or above it, on a line that is `shift` away from both.

    Where there is no room, the arrows stand outside, and the text beyond the second.
    """
    along, length = (last - first) / abs(last - first), abs(last - first)
    for point in (first, last):
        paper.line([point, point + shift * (1 + 1.5 / abs(shift))])
    start, end, width = first + shift, last + shift, paper.width(text, DIMENSION)
    inside = length > max(width + 2, 8)
    paper.line([start, end] if inside else [start - 5 * along, end + (width + 5) * along])
    for tip, outward in ((start, -along), (end, along)):
        paper.arrowhead(tip, outward if inside else -outward)
    middle = (start + end) / 2 if inside else end + (width / 2 + 4) * along
    paper.text(text, middle + 1.1j * along, DIMENSION, align=0.5, upward=abs(along.imag) > 0.5)


def datum(paper: Paper, foot: complex, letter: str) -> None:
    """Draw the datum symbol of ISO 5459 under a point of a horizontal line."""
    paper.fill(foot + np.array([-1.4, 1.4, -2.4j]))
    paper.line([foot, foot - 4j])
    paper.box(foot - 2.5 - 9j, foot + 2.5 - 4j, Line.THIN)
    paper.text(letter, foot - 7.6j, DIMENSION, align=0.5)


def hatch(paper: Paper, low: complex, high: complex) -> None:
    """Hatch a rectangle at 45°. The lines of all rectangles are in line."""
    first, last = (low.imag - high.real) / _HATCH, (high.imag - low.real) / _HATCH
    heights = _HATCH * np.arange(math.ceil(first), math.floor(last) + 1)
    x = np.column_stack([np.maximum(low.real, low.imag - heights), np.minimum(high.real, high.imag - heights)])
    paper.line(np.column_stack([x + 1j * (x + heights[:, None]), np.full(len(x), np.nan)]).ravel())
