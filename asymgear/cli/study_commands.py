"""The commands of the other studies: `planetary`, `rack`, `downsize` and `reproduce`."""

from pathlib import Path
from typing import Annotated

import typer
from rich.text import Text

from asymgear.cli.options import DesignArgument, Force, Json, OptionalDesign, Out, Set, Workers, overrides, read_design
from asymgear.cli.output import note, print_json, say, show_result, show_tables, stdout, warn
from asymgear.cli.progress import progress_display, search_progress
from asymgear.cli.results_folder import results_folder, resumable


def planetary_command(
    stage: Annotated[
        Path | None,
        typer.Argument(
            metavar="STAGE", help="A file with [planetary]; left out, the shipped example.", show_default=False
        ),
    ] = None,
    out: Out = None,
    workers: Workers = None,
    force: Force = False,
    no_search: Annotated[bool, typer.Option("--no-search", help="Keep the baseline fillets.")] = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """Solve a planetary stage, and optimize the fillets of sun, planet and ring.

    Writes the three gears as CSV, DXF and STEP, pictures, result.json and report.html to a new folder under runs/,
    or to --out.
    """
    from asymgear.studies.planetary.schema import load_stage
    from asymgear.studies.planetary.study import planetary

    design = load_stage(stage, overrides(settings))
    warn(design.warnings)
    with results_folder(out, design.name) as folder, resumable(folder), search_progress() as progress:
        result = planetary(
            design, search=not no_search, out=folder, overwrite=force, workers=workers, progress=progress
        )
    show_result(result, as_json)


def rack_command(
    design: DesignArgument, out: Out = None, force: Force = False, settings: Set = None, as_json: Json = False
) -> None:
    """Find the generating racks of least root stress.

    One for each gear and one for both, beside the free fillet. Writes rack.json and rack.png to a new folder under
    runs/, or to --out.
    """
    from asymgear.studies.rack.result import rack_tables
    from asymgear.studies.rack.study import generating_rack

    loaded = read_design(design, settings)
    with results_folder(out, f"rack {loaded.name}") as folder:
        note("Searching the racks' angles, then the free fillets.")
        study = generating_rack(loaded, out=folder, overwrite=force)
    warn(study.warnings)
    if as_json:
        print_json(study.to_dict() | {"files": study.files})
    else:
        show_tables(rack_tables(study))
        say("\n".join(f"Wrote {path}" for path in study.files))


_ANGLE = "Where the sweep ends. [default: the design's; if that is symmetric, 10° more]"


def downsize_command(
    design: OptionalDesign = None,
    coast_angle: Annotated[float | None, typer.Option(metavar="DEGREES", help=_ANGLE)] = None,
    stress: Annotated[
        str, typer.Option(metavar="tensile|compressive|fatigue", help="The root stress that is held equal.")
    ] = "tensile",
    out: Out = None,
    force: Force = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """The size and weight that a larger coast angle saves.

    Writes downsize.json, downsize.png and the two reduced designs to a new folder under runs/, or to --out.
    """
    from asymgear.examples import example_path
    from asymgear.studies.downsizing.result import downsizing_tables
    from asymgear.studies.downsizing.study import downsize

    loaded = read_design(design or example_path("downsize"), settings)
    with results_folder(out, f"downsize {loaded.name}") as folder:
        study = downsize(loaded, coast_angle=coast_angle, stress=stress, out=folder, overwrite=force)
    warn(study.warnings)
    if as_json:
        print_json(study.to_dict() | {"files": study.files})
    else:
        show_tables(downsizing_tables(study))
        say("\n".join(f"Wrote {path}" for path in study.files))


_PAPERS = (
    "kapelevich-shekhtman-rating, kapelevich-direct-design, kapelevich-2000-geometry, di-francesco-marini-1997 or "
    "alipiev-involute-lantern, or a part that only one of them has; left out, all five."
)


def reproduce_command(
    paper: Annotated[str | None, typer.Argument(metavar="PAPER", help=_PAPERS, show_default=False)] = None,
    out: Out = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Recompute the papers' results, and show them beside the published ones.

    All five take some minutes. Writes reproduce.json, report.md, report.html and pictures to a new folder under
    runs/, or to --out.
    """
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
