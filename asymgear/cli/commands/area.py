"""`asymgear area`."""

from typing import Annotated

import typer

from asymgear.cli.family_options import AsymmetryFactor, FamilyDesign, Module, Teeth, TopLands, given_design, numbers
from asymgear.cli.options import Force, Json, Out, Set
from asymgear.cli.output import print_json, say, warn

_POINT = "Write this point as a design file: P, Q, or the two tip angles in degrees."


def command(
    design: FamilyDesign = None,
    teeth: Teeth = None,
    asymmetry_factor: AsymmetryFactor = None,
    top_land_coefficient: TopLands = None,
    friction: Annotated[float, typer.Option(metavar="F", help="The friction coefficient of the power loss.")] = 0.05,
    point: Annotated[str | None, typer.Option(metavar="P|Q|A1,A2", help=_POINT)] = None,
    module: Module = None,
    out: Out = None,
    force: Force = False,
    settings: Set = None,
    as_json: Json = False,
) -> None:
    """Draw the area of existence: all pairs with the same teeth, asymmetry and top lands.

    Writes area.png, area.csv, area.json and a point's point.toml to a new folder under runs/, or to --out.
    """
    from asymgear.cli.output import show_tables
    from asymgear.cli.results_folder import results_folder
    from asymgear.studies.area.result import points_table
    from asymgear.studies.area.study import area

    with results_folder(out, "area") as folder:
        result = area(
            given_design(design, settings),
            teeth=numbers("teeth", teeth),
            asymmetry_factor=asymmetry_factor,
            top_land_coefficient=numbers("top_land_coefficient", top_land_coefficient),
            friction=friction,
            point=point if point and point.isalpha() else numbers("point", point),
            module=module,
            out=folder,
            overwrite=force,
        )
    warn(result.warnings)
    if as_json:
        print_json(result.to_dict() | {"files": result.files})
    else:
        show_tables([points_table(result.points, result.friction)])
        say("\n".join(f"Wrote {path}" for path in result.files))
