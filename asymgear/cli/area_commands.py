"""The commands of the area of existence: `area` and `synthesize`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from asymgear.cli.options import Force, Json, Out, Set, read_design
from asymgear.cli.output import print_json, say, show_tables, warn
from asymgear.cli.results_folder import results_folder
from asymgear.errors import InputError

if TYPE_CHECKING:
    from asymgear.design.design import Design

_DESIGN = "A design file, for all that no option gives. With neither it nor --teeth, Kapelevich's example."
_FACTOR = "cos(coast angle) / cos(drive angle). [default: the design's; with --teeth alone, 1]"
_TOP_LANDS = "Top land over drive base diameter. [default: the design's; with --teeth alone, 0.3 / teeth]"

FamilyDesign = Annotated[Path | None, typer.Argument(metavar="DESIGN", help=_DESIGN, show_default=False)]
Teeth = Annotated[str | None, typer.Option(metavar="Z1,Z2", help="The numbers of teeth.")]
AsymmetryFactor = Annotated[float | None, typer.Option(metavar="K", help=_FACTOR)]
TopLands = Annotated[str | None, typer.Option(metavar="M1,M2", help=_TOP_LANDS)]
Module = Annotated[float | None, typer.Option(metavar="MM", help="Of the new design. [default: the design's, or 3]")]


def numbers(name: str, text: str | None) -> list[float] | None:
    """The values of an option such as `--teeth 23,28`."""
    try:
        return None if text is None else [float(word) for word in text.replace("/", ",").split(",")]
    except ValueError:
        raise InputError(
            f"give the pinion's and the gear's number with a comma between, not {text!r}.", key=name
        ) from None


def given_design(path: Path | None, settings: list[str] | None) -> "Design | None":
    if path is None and settings:
        raise InputError("--set changes a design file, and none is given. Name one, or use the command's own options.")
    return None if path is None else read_design(path, settings)


_POINT = "Write this point as a design file: P, Q, or the two tip angles in degrees."


def area_command(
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


_TIPS = "The drive profile angles on the two tip circles, in degrees."
_THICKNESS = "The pinion's thickness over the gear's. [default: the square root of the gear ratio]"


def synthesize_command(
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
