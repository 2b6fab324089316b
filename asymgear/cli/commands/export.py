"""`asymgear export`."""

from pathlib import Path
from typing import Annotated

import typer

from asymgear.cli.options import Force, Json
from asymgear.cli.output import print_json, say, warn

_FORMATS = "dxf, dxf-arcs, step, csv, sldcrv, svg, cutter, inp or datasheet; several with commas."
_TOLERANCE = 'How far a curve may leave the true one: mm, or with a unit ("0.0001 in"). [default: 0.0002 modules]'
_PIN = "The data sheet's pin diameter: mm, or with a unit. Give it twice for pinion and gear. [default: chosen to fit]"


def command(
    run: Annotated[Path, typer.Argument(metavar="RUN", help="The folder of a finished run.", show_default=False)],
    formats: Annotated[list[str], typer.Option("--format", metavar="F", help=_FORMATS, show_default=False)],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder to write to. [default: RUN/export]")
    ] = None,
    part: Annotated[str, typer.Option(metavar="gear|tooth|space", help="The whole gear, or one piece.")] = "gear",
    unit: Annotated[str, typer.Option(metavar="mm|in", help="The unit of the files.")] = "mm",
    tolerance: Annotated[str | None, typer.Option(metavar="LENGTH", help=_TOLERANCE)] = None,
    r12: Annotated[bool, typer.Option("--r12", help="Write dxf-arcs as DXF R12, for older machines.")] = False,
    pin: Annotated[list[str] | None, typer.Option(metavar="LENGTH", help=_PIN)] = None,
    force: Force = False,
    as_json: Json = False,
) -> None:
    """Write a run's gears for CAD, the workshop or another solver."""
    from asymgear.api.export import export_run

    export = export_run(
        run, formats, out=out, part=part, unit=unit, tolerance=tolerance, r12=r12, pin=pin or None, overwrite=force
    )
    warn(export.warnings)
    if as_json:
        print_json({"files": export.files, "warnings": export.warnings})
    else:
        say("\n".join(f"Wrote {path}" for path in export.files))
