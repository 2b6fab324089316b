"""A sheet of paper to draw on, in mm from its lower left corner, and the way from it to a vector PDF."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache, lru_cache

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from asymgear.geometry.curves import as_xy, turn

SIZE = 420 + 297j
"""ISO A3, lying."""
LETTER = 2.7
"""The usual font size in mm."""
_POINT = 25.4 / 72  # mm
_FAMILY = "DejaVu Sans"  # comes with matplotlib
_CAPITAL, _DESCENT = 0.76, 0.22  # of the font size
_ARROW = 2.8  # mm


class Line(Enum):
    """The lines of ISO 128: a width in mm, and the lengths of the dashes and gaps."""

    WIDE = (0.7, ())
    OUTLINE = (0.35, ())
    THIN = (0.18, ())
    CENTER = (0.18, (7.0, 1.0, 0.5, 1.0))
    DASHED = (0.18, (1.2, 0.7))


@dataclass(frozen=True)
class Lettering:
    """A line of text, with the corners of the box that it fills."""

    text: str
    low: complex
    high: complex


@cache
def _characters(file: str) -> frozenset[int]:
    try:
        return frozenset(FT2Font(file).get_charmap())
    except (OSError, RuntimeError):  # a font that has gone, or cannot be read
        return frozenset()


def _lacking(text: str, family: str) -> str:
    known = _characters(font_manager.findfont(font_manager.FontProperties(family=[family])))
    return "".join(letter for letter in text if ord(letter) not in known)


def fonts_for(text: str) -> tuple[tuple[str, ...], str]:
    """The font families that set a text, the usual one first, and the characters that no installed font has."""
    families, missing = [_FAMILY], _lacking(text, _FAMILY)
    for font in sorted(font_manager.fontManager.ttflist if missing else [], key=lambda font: font.name):
        usable = font.weight == 400 and font.style == "normal" and not font.name.startswith(("Last Resort", "cm"))
        if missing and usable and _characters(font.fname) & set(map(ord, missing)):
            families.append(font.name)
            missing = _lacking(missing, font.name)
    return tuple(dict.fromkeys(families)), missing


@lru_cache(maxsize=4096)
def _width(text: str, families: tuple[str, ...], bold: bool) -> float:
    """The width of a text in font sizes."""
    font = font_manager.FontProperties(family=list(families), size=100, weight="bold" if bold else "normal")
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0] / 100


class Paper:
    """Collects lines and text. Use it inside `styled`, where no text is read as mathtext."""

    def __init__(self, families: tuple[str, ...] = (_FAMILY,)) -> None:
        self._figure = Figure(figsize=(SIZE.real / 25.4, SIZE.imag / 25.4))
        self._millimetres = Affine2D().scale(1 / 25.4) + self._figure.dpi_scale_trans
        self._families = families
        self.letterings: list[Lettering] = []

    def _add(self, artist: Artist) -> None:
        artist.set_transform(self._millimetres)
        self._figure.add_artist(artist)

    def line(self, points: ArrayLike, kind: Line = Line.THIN) -> None:
        """Draw a line through the points. One that is not a number breaks it."""
        (width, dashes), points = kind.value, np.asarray(points, complex)
        line = Line2D(points.real, points.imag, linewidth=width / _POINT, color="black", solid_capstyle="round")
        if dashes:
            line.set_dashes([length / width for length in dashes])
        self._add(line)

    def box(self, low: complex, high: complex, kind: Line = Line.OUTLINE) -> None:
        self.line([low, complex(high.real, low.imag), high, complex(low.real, high.imag), low], kind)

    def circle(self, center: complex, radius: float, kind: Line = Line.THIN) -> None:
        self.line(center + radius * turn(np.linspace(0, 2 * np.pi, 241)), kind)

    def fill(self, points: ArrayLike) -> None:
        self._add(Polygon(as_xy(np.asarray(points, complex)), facecolor="black", linewidth=0))

    def dot(self, center: complex, radius: float) -> None:
        self.fill(center + radius * turn(np.linspace(0, 2 * np.pi, 17)))

    def arrowhead(self, tip: complex, direction: complex, length: float = _ARROW) -> None:
        self.fill(tip - length * direction / abs(direction) * np.array([0, 1 + 0.16j, 1 - 0.16j]))

    def width(self, text: str, size: float = LETTER, bold: bool = False) -> float:
        return size * _width(text, self._families, bold)

    def text(
        self, text: str, at: complex, size: float = LETTER, align: float = 0.0, bold: bool = False, upward: bool = False
    ) -> float:
        """Write one line on a baseline through `at`, and return its width. `align` is the share of it before `at`."""
        width, along = self.width(text, size, bold), 1j if upward else 1
        start = at - align * width * along
        lettering = Text(start.real, start.imag, text, rotation=90 * upward, rotation_mode="anchor", parse_math=False)
        lettering.set(fontfamily=list(self._families), fontsize=size / _POINT, fontweight="bold" if bold else "normal")
        lettering.set_color("black")
        self._add(lettering)
        corners = start + along * np.array([-1j * _DESCENT * size, width + 1j * _CAPITAL * size])
        low, high = (complex(pick(corners.real), pick(corners.imag)) for pick in (min, max))
        self.letterings.append(Lettering(text, low, high))
        return width

    def fitted(self, text: str, room: float, size: float = LETTER, bold: bool = False) -> float:
        """The font size, up to `size`, at which a line fits into this width."""
        return min(size, room / max(self.width(text, 1.0, bold), 1e-9))

    def wrapped(self, text: str, room: float, size: float = LETTER) -> list[str]:
        """The text in lines of at most this width. A word that is wider than that is split."""
        lines: list[str] = []
        used, space = room, self.width("n n", size) - self.width("nn", size)
        for word in (piece for whole in text.split(" ") for piece in self._pieces(whole, room, size)):
            used += space + self.width(word, size)
            if used > room:
                lines.append(word)
                used = self.width(word, size)
            else:
                lines[-1] += f" {word}"
        return lines

    def _pieces(self, word: str, room: float, size: float) -> Iterator[str]:
        while word:
            count = len(word)
            while count > 1 and (width := self.width(word[:count], size)) > room:
                count = max(min(count - 1, int(count * room / width)), 1)
            yield word[:count]
            word = word[count:]

    def lines_of_text(self, lines: Sequence[str], top_left: complex, size: float = LETTER) -> float:
        """Write lines under each other, and return the height that they take."""
        for row, line in enumerate(lines):
            self.text(line, top_left - 1j * size * (1 + 1.3 * row), size)
        return 1.3 * size * len(lines)

    def pdf(self, title: str) -> bytes:
        """The sheet with its fonts embedded, so that its text can be searched and copied. It carries no date."""
        file = io.BytesIO()
        metadata = {"Title": title, "Creator": "asymgear", "CreationDate": None}
        with matplotlib.rc_context({"pdf.fonttype": 42}):
            self._figure.savefig(file, format="pdf", metadata=metadata)
        return file.getvalue()
