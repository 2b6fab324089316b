"""`asymgear synthesize`."""

from pathlib import Path
from typing import Annotated

import typer

from asymgear.cli.family_options import AsymmetryFactor, FamilyDesign, Module, Teeth, TopLands, given_design, numbers
from asymgear.cli.options import Force, Json, Set
from asymgear.cli.output import print_json, say, warn

_TIPS = "The drive profile angles on the two tip circles, in degrees."
_THICKNESS = "The pinion's thickness over the gear's. [default: the square root of the gear ratio]"


def command(
    design: FamilyDesign = None,
    teeth: Teeth = None,
    asymmetry_factor: AsymmetryFactor = None,
    top_land_coefficient: TopLands = None,
    module: Module = None,
    tip_angles: Annotated[str | None, typer.Option(metavar="A1,A2", help=_TIPS)] = None,
    drive_angle: Annotated[float | None, typer.Option(metavar="DEGREES", help="The drive pressure angle.")] = None,
    contact_ratio: Annotated[float | None, typer.Option(metavar="RATIO", help="Of the drive flanks.")] = None,
    thickness_ratio: Annotated[float | None, typer.Option(metavar="RATIO", help=_THICKNESS)] = None,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The design file to write.")] = Path("synthesized.toml"),
    force: Force = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """Write the design of a pair from its --tip-angles, --drive-angle or --contact-ratio."""
    from asymgear.cli.output import show_tables
    from asymgear.studies.area.result import FRICTION, points_table
    from asymgear.studies.area.study import synthesize

    result = synthesize(
        given_design(design, settings),
        teeth=numbers("teeth", teeth),
        asymmetry_factor=asymmetry_factor,
        top_land_coefficient=numbers("top_land_coefficient", top_land_coefficient),
        module=module,
        tip_angles=numbers("tip_angles", tip_angles),
        drive_angle=drive_angle,
        contact_ratio=contact_ratio,
        thickness_ratio=thickness_ratio,
        out=out,
        overwrite=force,
    )
    warn(result.warnings)
    if as_json:
        print_json(result.to_dict() | {"files": [out]})
    else:
        show_tables([points_table({"pair": result.solution}, FRICTION)])
        say(f"Wrote {out}")
