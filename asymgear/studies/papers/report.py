"""The comparison with the papers as tables, Markdown and HTML."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from string import ascii_lowercase

from asymgear.export.report.page import render
from asymgear.export.tables.table import MISSING, Table
from asymgear.studies.papers.result import Agreement, ComparisonRow, PaperResult, Reproduction, Section

TITLE = "The papers reproduced"
LEGEND = (
    "A value agrees if it is within the tolerance for its kind. An input that a paper does not state has a letter; "
    '"if assumed otherwise" is our value with that one input changed. Optimized fillets come from the gradient '
    "search, twice: with the guards off, which is the papers' setting, and with them on, which is the default here."
)
_HEADER = ("", "published", "ours", "off by", "status", "if assumed otherwise")


def markdown_table(table: Table) -> str:
    """Format a table as Markdown: its title in bold, its grid, and each line of its note as a paragraph."""

    def line(cells: Sequence[str]) -> str:
        filled = [*cells, *[""] * (table.width - len(cells))]
        return "| " + " | ".join(cell.replace("|", r"\|") for cell in filled) + " |"

    rule = "|---|" + ("---:|" if table.numeric else "---|") * (table.width - 1)
    grid = "\n".join([line(table.header), rule, *map(line, table.rows)])
    return "\n\n".join([*([f"**{table.title}**"] if table.title else []), grid, *table.note.splitlines()])


def picture_file(paper: str, picture: str) -> str:
    return f"{paper}-{picture}.png"


def summary_table(result: Reproduction) -> Table:
    rows = [(paper.name, *(str(paper.count(status)) for status in Agreement)) for paper in result.papers]
    if len(rows) > 1:
        rows.append(("all", *(str(sum(paper.count(status) for paper in result.papers)) for status in Agreement)))
    return Table("Values by status", ("paper", *Agreement), tuple(rows))


def tolerance_table(result: Reproduction) -> Table:
    used = dict.fromkeys(row.tolerance for paper in result.papers for row in paper.rows if row.tolerance)
    rows = tuple((tolerance.kind, tolerance.words, tolerance.reason) for tolerance in used)
    return Table("Tolerances", ("kind", "tolerance", "why"), rows, numeric=False)


def paper_tables(paper: PaperResult) -> list[Table]:
    """A paper's tables: its assumed inputs, if there are any, and then each section with its notes."""
    letters = dict(zip(paper.assumptions, ascii_lowercase, strict=False))
    rows = tuple((f"{letter}  {key.name}", key.taken, key.alternative) for key, letter in letters.items())
    assumed = [Table("Assumed inputs", ("", "assumed", "otherwise"), rows, numeric=False)] if rows else []

    def section_table(section: Section) -> Table:
        reasons = list(dict.fromkeys(row.reason for row in section.rows if row.reason))

        def cells(row: ComparisonRow) -> tuple[str, ...]:
            status = f"{row.status} ({reasons.index(row.reason) + 1})" if row.reason else row.status.value
            ours = MISSING if row.ours is None else row.shown(row.ours)
            changed = sorted(f"{letters[key]}\N{NO-BREAK SPACE}{row.shown(value)}" for key, value in row.otherwise)
            return row.quantity, row.printed or MISSING, ours, row.difference, status, ", ".join(changed)

        width = len(_HEADER) - (not any(row.otherwise for row in section.rows))
        note = "\n".join(f"({number}) {reason}" for number, reason in enumerate(reasons, 1))
        return Table(section.title, _HEADER[:width], tuple(cells(row)[:width] for row in section.rows), note, False)

    return [*assumed, *map(section_table, paper.sections)]


def markdown_paper(paper: PaperResult, level: int = 2) -> Iterator[str]:
    """Yield a paper's heading, remarks and tables as blocks of Markdown, without the pictures."""
    yield f"{'#' * level} {paper.citation}"
    yield f"`asymgear reproduce {paper.name}`. " + paper.remarks.replace("*", r"\*")
    yield from map(markdown_table, paper_tables(paper))


def markdown_report(result: Reproduction) -> str:
    """The text of report.md, which refers to the pictures as files beside it."""
    blocks = [f"# {TITLE}", LEGEND, markdown_table(summary_table(result)), markdown_table(tolerance_table(result))]
    for paper in result.papers:
        blocks += markdown_paper(paper)
        for picture in paper.pictures:
            file = picture_file(paper.name, picture.name)
            blocks += [f"![{picture.title}]({file})", f"**{picture.title}.** {picture.caption}"]
    return "\n\n".join(blocks) + "\n"


def html_report(result: Reproduction) -> str:
    """The text of report.html, with the pictures embedded."""
    papers = [(paper, paper_tables(paper)) for paper in result.papers]
    values = {"legend": LEGEND, "overview": (summary_table(result), tolerance_table(result)), "papers": papers}
    return render(Path(__file__).with_name("report.html"), TITLE, values)
