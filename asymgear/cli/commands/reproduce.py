"""`asymgear reproduce`."""

from typing import Annotated

import typer
from rich.text import Text

from asymgear.cli.options import Force, Json, Out
from asymgear.cli.output import note, print_json, say, stdout

_PAPERS = (
    "kapelevich-shekhtman-rating, kapelevich-direct-design, kapelevich-2000-geometry, di-francesco-marini-1997 or "
    "alipiev-involute-lantern, or a part that only one of them has; left out, all five."
)


def command(
    paper: Annotated[str | None, typer.Argument(metavar="PAPER", help=_PAPERS, show_default=False)] = None,
    out: Out = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Recompute the papers' results, and show them beside the published ones.

    All five take some minutes. Writes reproduce.json, report.md, report.html and pictures to a new folder under
    runs/, or to --out.
    """
    from asymgear.cli.output import show_tables
    from asymgear.cli.progress import progress_display
    from asymgear.cli.results_folder import results_folder
    from asymgear.studies.papers.report import LEGEND, paper_tables, summary_table, tolerance_table
    from asymgear.studies.papers.study import reproduce

    with results_folder(out, "reproduce") as folder, progress_display() as display:
        result = reproduce(paper, out=folder, overwrite=force, progress=display.update)
    if as_json:
        print_json(result.to_dict())
    else:
        stdout.print(LEGEND + "\n")
        for each in result.papers:
            stdout.print(Text.assemble((each.citation, "bold underline"), f"\n{each.remarks}\n"))
            show_tables(paper_tables(each))
        show_tables([tolerance_table(result), summary_table(result)])
    (note if as_json else say)(f"Results: {folder}")
