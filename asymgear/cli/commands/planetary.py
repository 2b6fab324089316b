"""`asymgear planetary`."""

from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from asymgear.cli.options import Force, Json, Out, Set, overrides
from asymgear.cli.output import note, print_json, say, warn


def command(
    stage: Annotated[
        Path | None,
        typer.Argument(
            metavar="STAGE", help="A file with [planetary]; left out, the shipped example.", show_default=False
        ),
    ] = None,
    out: Out = None,
    force: Force = False,
    no_search: Annotated[bool, typer.Option("--no-search", help="Keep the baseline fillets.")] = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """Solve a planetary stage, and optimize the fillets of sun, planet and ring.

    Writes the three gears as CSV, DXF and STEP, pictures, result.json and report.html to a new folder under runs/,
    or to --out.
    """
    from asymgear.cli.output import show_tables
    from asymgear.cli.progress import search_progress
    from asymgear.cli.results_folder import results_folder
    from asymgear.studies.planetary.result import stage_tables
    from asymgear.studies.planetary.schema import load_stage
    from asymgear.studies.planetary.study import solve_stage

    design = load_stage(stage, overrides(settings))
    warn(design.sun_mesh.warnings)
    with results_folder(out, design.name) as folder, search_progress() as progress:
        result = solve_stage(design, not no_search, folder, force, progress)
    if as_json:
        print_json(result.to_dict())
    else:
        say(Text(design.name + "\n", "bold"))
        show_tables(stage_tables(result))
    warn(result.warnings)
    (note if as_json else say)(f"Results: {folder}")
