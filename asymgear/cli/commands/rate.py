"""`asymgear rate`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.text import Text

from asymgear.cli.options import Json, Set, ThreeD, overrides
from asymgear.cli.output import note, print_json, say, show_tables, warn

if TYPE_CHECKING:
    from asymgear.pipeline.result import Result

Source = Annotated[
    Path, typer.Argument(metavar="DESIGN_OR_RUN", help="A design file, or the folder of a run.", show_default=False)
]
RootSafety = Annotated[
    tuple[float, float] | None,
    typer.Option(metavar="PINION GEAR", help="Convert this S_F of the comparable pair, from another program."),
]
FlankSafety = Annotated[
    tuple[float, float] | None,
    typer.Option(metavar="PINION GEAR", help="The same for S_H, which is a ratio of stresses, not of loads."),
]
NoIso = Annotated[bool, typer.Option("--no-iso", help="Leave out ISO 6336: give the comparable pair, C_F and C_H.")]


def command(
    source: Source,
    root_safety: RootSafety = None,
    flank_safety: FlankSafety = None,
    no_iso: NoIso = False,
    three_d: ThreeD = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """Conversion coefficients and safety factors by ISO 6336.

    A run is rated with its final fillets, and a design file with its baseline fillets. Nothing is written.
    """
    from asymgear.api.rating import rate

    if three_d:
        note("The 3-D check takes up to a minute or two.")
    result = rate(
        source, overrides(settings), iso=not no_iso, root_safety=root_safety, flank_safety=flank_safety, three_d=three_d
    )
    if as_json:
        print_json(result.to_dict())
    else:
        _show(result)
    warn(result.warnings)


def _show(result: "Result") -> None:
    """The verdict comes last, where the terminal leaves it in view."""
    from dataclasses import replace

    from asymgear.export.tables.rating import comparable_table, fillets_line, safety_table, sheet_tables, three_d_table
    from asymgear.export.tables.summary import pair_line, rating_table

    assert result.rating is not None
    say(Text(result.design.name, "bold"))
    say(pair_line(result) + "\n")
    tables = [comparable_table(result.rating), *sheet_tables(result.rating), rating_table(result)]
    tables += [table for table in (three_d_table(result),) if table]
    tables += [replace(table, note="") for table in (safety_table(result),) if table]
    show_tables(tables)
    searched = any(gear.search for gear in result.gears)
    say(fillets_line(result) + ("" if searched else " For optimized ones, rate the folder of `asymgear optimize`."))
