"""`asymgear downsize`."""

from typing import Annotated

import typer

from asymgear.cli.options import Force, Json, OptionalDesign, Out, Set, read_design
from asymgear.cli.output import print_json, say, warn

_ANGLE = "Where the sweep ends. [default: the design's; if that is symmetric, 10° more]"


def command(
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
    from asymgear.cli.output import show_tables
    from asymgear.cli.results_folder import results_folder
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
