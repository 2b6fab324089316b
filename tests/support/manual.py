"""The manual's pages as fenced blocks, and the comparison of shown output with real output."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}

_BLOCK = re.compile(
    r"^(?:<!-- not run: (?P<excuse>[^\n]+) -->\n)?```(?P<language>\w*)\n(?P<text>.*?)^```$", re.M | re.S
)
_NUMBER = r"[-+]?\d+(?:\.\d+)?"


@dataclass(frozen=True)
class Block:
    language: str
    text: str
    excuse: str | None
    """Why it cannot run here."""


def text_of(page):
    return PAGES[page].read_text(encoding="utf-8")


def prose_of(page):
    return _BLOCK.sub("", text_of(page))


def blocks_of(page):
    return [Block(**match.groupdict()) for match in _BLOCK.finditer(text_of(page))]


def anchors_of(page):
    headings = re.findall(r"^#+ (.+)$", prose_of(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def missing_line(shown, real):
    """The first shown line that the real output lacks, in that order; or None. `...` stands for any text."""
    lines = iter(_lines(real))
    return next((line for line in _lines(shown) if line != "..." and not any(_same(line, own) for own in lines)), None)


def _lines(text):
    return [" ".join(re.sub("─+", "─", line).split()) for line in text.splitlines() if line.strip()]


def _same(shown, real):
    words = re.split(_NUMBER, shown)
    pattern = f"({_NUMBER})".join(".*?".join(map(re.escape, word.split("..."))) for word in words)
    match = re.fullmatch(pattern, real)
    return bool(match) and all(map(_close, re.findall(_NUMBER, shown), match.groups(), words[1:]))


def _close(shown, real, after):
    """Another machine meshes a little differently, so allow the default FE error of 0.5 %. Counts must be equal.

    A percentage may be off by 0.5 points, but a small one only by half of itself and two in its last digit.
    """
    size, last_digit = abs(float(shown)), 10.0 ** -len(shown.partition(".")[2])
    allowed = min(0.5, size / 2 + 2 * last_digit) if after.startswith(" %") else 0.005 * size
    return abs(float(shown) - float(real)) <= allowed
