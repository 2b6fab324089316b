"""What a command prints when a run or an analysis is done."""

from typing import TYPE_CHECKING

from rich.text import Text

from asymgear.cli.output import note, print_json, say, show_tables, warn

if TYPE_CHECKING:
    from asymgear.pipeline.result import Result
    from asymgear.studies.lantern.result import LanternResult


def show_result(result: "Result | LanternResult", as_json: bool) -> None:
    """The tables or the JSON document on stdout, then the warnings on stderr, where they are seen last."""
    from asymgear.export.tables.summary import closing_tables, pair_line
    from asymgear.storage.folder import REPORT_FILE
    from asymgear.studies.lantern.result import LanternResult
    from asymgear.studies.lantern.views import lantern_tables

    if as_json:
        print_json(result.to_dict())
    elif isinstance(result, LanternResult):
        say(Text(result.design.name + "\n", "bold"))
        show_tables(lantern_tables(result))
    else:
        say(Text(result.design.name, "bold"))
        say(pair_line(result) + "\n")
        show_tables(closing_tables(result))
    warn(result.warnings)
    if result.folder is not None:
        (note if as_json else say)(f"Results: {result.folder}\nReport:  {result.folder / REPORT_FILE}")
