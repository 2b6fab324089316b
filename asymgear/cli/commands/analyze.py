"""`asymgear analyze`."""

from pathlib import Path
from typing import Annotated

import typer

from asymgear.cli.options import DesignArgument, Force, Json, Out, Set, ThreeD, read_design
from asymgear.cli.output import note

Drawing = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A DXF or CSV outline of that gear, solved beside its baseline.")
]


def command(
    design: DesignArgument,
    pinion_outline: Drawing = None,
    gear_outline: Drawing = None,
    three_d: ThreeD = False,
    out: Out = None,
    force: Force = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """Geometry and stresses of a pair, with no search.

    With --out, also writes the outlines, pictures, result.json and report.html.
    """
    from asymgear.api.runs import analyze
    from asymgear.cli.run_summary import show_result

    loaded = read_design(design, settings)
    if three_d:
        note("The 3-D check may take a minute or two.")
    result = analyze(
        loaded,
        pinion_outline=pinion_outline,
        gear_outline=gear_outline,
        three_d=three_d,
        out=out,
        overwrite=force,
    )
    show_result(result, as_json)
