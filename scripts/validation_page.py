"""Write docs/validation.md from the outside benchmarks and the papers: `python -m scripts.validation_page`.

It needs the development install and CalculiX, and takes about five minutes.
"""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from asymgear.export.cad.inp import write_inp
from asymgear.export.cad.options import Body
from asymgear.export.files import write_text
from asymgear.export.tables.table import Table, figures, percent
from asymgear.geometry.pair import Member
from asymgear.solver.criteria import StressCriterion
from asymgear.studies.papers.case import Case
from asymgear.studies.papers.report import LEGEND, markdown_paper, markdown_table, summary_table, tolerance_table
from asymgear.studies.papers.result import Reproduction
from asymgear.studies.papers.study import reproduce
from tests.support import plates
from tests.support.calculix import calculix
from tests.support.fzg import FZG_TYPE_C, rate_fzg_type_c
from tests.support.independent_model import BASELINES, OPTIMA, SETTINGS

PAGE = Path(__file__).parent.parent / "docs" / "validation.md"
_MINIMIZED = {
    "default": StressCriterion.TENSILE,
    "no guards": StressCriterion.TENSILE,
    "fatigue": StressCriterion.FATIGUE,
}
_HEADER = ("", "expected", "ours", "off by", "tolerance", "met")

Cells = tuple[str, ...]


def benchmark_row(name: str, expected: float, ours: float, tolerance: float, lower_is_met: bool = False) -> Cells:
    """The row that compares our value with the expected one, within a relative tolerance."""
    off = ours / expected - 1
    met = (off if lower_is_met else abs(off)) <= tolerance
    allowed = percent(tolerance, signed=lower_is_met)
    return name, f"{expected:g}", figures(ours, 5), percent(off, 2, signed=True), allowed, "yes" if met else "**no**"


def exact_table() -> Table:
    circle, ellipse, axis_ratio = plates.optimized_hole()
    rows = (
        benchmark_row("Kirsch: peak stress at a round hole under tension 1", 3, plates.kirsch(0.06)[1].max(), 0.005),
        benchmark_row(
            "order of convergence of that edge stress, over four meshes", 2, plates.order_of_convergence(), 0.125
        ),
        benchmark_row("NAFEMS LE1: stress at (2, 0), MPa", 92.7, plates.nafems_le1()[1], 0.005),
        benchmark_row("round hole under stresses 2 and 1: peak stress", 5, circle, 0.005),
        benchmark_row("the same hole after our search: peak stress", 3, ellipse, 0.01),
        benchmark_row("the same: axis ratio of the equal-stress ellipse", 2, axis_ratio, 0.01),
    )
    return Table("Exact and standard solutions", _HEADER, rows)


def independent_tables(cases: dict[str, Case]) -> Iterator[Table]:
    baselines, optima = [], []
    for (name, member), expected in BASELINES.items():
        gear, peaks = f"{name}.toml, {member.label}", cases[name].gears[member].baseline.peaks
        baselines += [benchmark_row(f"{gear}, {m.label}", expected[m], peaks[m], 0.015) for m in StressCriterion]
        for setting, keys in SETTINGS.items():
            ours = cases[name].with_overrides(keys).gears[member].optimized.peaks[_MINIMIZED[setting]]
            optima.append(
                benchmark_row(f"{gear}, {setting}", OPTIMA[name, member][setting], ours, 0.01, lower_is_met=True)
            )
    note = (
        "The independent model is a separate plane-stress program with curved quadratic triangles, three teeth and "
        "a rim four modules deep. More teeth or a deeper rim move its tensile stress by up to 1.5 %."
    )
    yield Table("Independent model: baseline fillets, MPa", _HEADER, tuple(baselines), note)
    note = (
        "Its optima come from a 14-parameter spline and SLSQP. They can be reached and are not proven best, so any "
        "lower stress meets them. Ours are from the gradient search with `max_relief_angle = 90`, as in that model; "
        '"fatigue" is `objective = "fatigue"`.'
    )
    yield Table("Independent model: the minimized stress, MPa", _HEADER, tuple(optima), note)


def calculix_table(case: Case) -> Table:
    rows = []
    for member in Member:
        stress = case.gears[member].optimized
        with tempfile.TemporaryDirectory() as folder:
            deck, width = Path(folder) / "gear.inp", case.pair.gears[member].face_width
            write_inp(Body(member.label, stress.outline, width, False), stress, deck)
            (peaks,) = calculix(deck)
        for criterion in (StressCriterion.TENSILE, StressCriterion.COMPRESSIVE):
            rows.append(
                benchmark_row(
                    f"{member.label}, {criterion.label}", round(peaks[criterion], 2), stress.peaks[criterion], 0.01
                )
            )
    note = "CalculiX solves the deck of `export --format inp`, which has our mesh; its stresses are those at the nodes."
    return Table("CalculiX: the optimized gears of rating.toml, MPa", _HEADER, tuple(rows), note)


def fzg_table() -> Table:
    ours, rows = rate_fzg_type_c().by_symbol(), []
    for symbol, listed in FZG_TYPE_C.items():
        names = [f"`{symbol}`, {member.label}" for member in Member] if isinstance(listed, list) else [f"`{symbol}`"]
        values = zip(names, np.atleast_1d(listed), np.atleast_1d(ours[symbol]), strict=True)
        rows += [benchmark_row(name, expected, value, 0.001) for name, expected, value in values]
    note = "By STplus 11.1F, ISO 6336:2019 method B, from a listing in the repository tkuhn39/semesterthesis."
    return Table("ISO 6336: the FZG type C gears", _HEADER, tuple(rows), note)


def benchmark_tables() -> list[Table]:
    cases = {name: Case(name) for name, _ in BASELINES}
    return [exact_table(), *independent_tables(cases), calculix_table(cases["rating"]), fzg_table()]


def page(benchmarks: list[Table], papers: Reproduction) -> str:
    counts = [(t.title, str(len(t.rows)), str(sum(row[-1] == "yes" for row in t.rows))) for t in benchmarks]
    blocks = [
        "# Validation",
        "This page is written by `python -m scripts.validation_page`, which computes every value on it. "
        "`asymgear reproduce` gives the papers' part from any install: see [reproduce.md](reproduce.md). "
        "All of it compares calculations; no gear has been tested for fatigue.",
        markdown_table(Table("Outside benchmarks", ("", "values", "met"), tuple(counts))),
        markdown_table(summary_table(papers)),
        "## Outside benchmarks",
        *map(markdown_table, benchmarks),
        "## The papers",
        LEGEND,
        markdown_table(tolerance_table(papers)),
        *(block for paper in papers.papers for block in markdown_paper(paper, level=3)),
    ]
    return "\n\n".join(blocks) + "\n"


def main() -> None:
    if shutil.which("ccx") is None:
        sys.exit("CalculiX (ccx) is not installed. On Debian: apt-get install calculix-ccx")
    write_text(PAGE, page(benchmark_tables(), reproduce()))


if __name__ == "__main__":
    main()
