"""The tables, pictures and report of a lantern pair."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from asymgear.export.cad.dxf import write_dxf
from asymgear.export.cad.points import write_outline_csv
from asymgear.export.files import write_bytes, write_text
from asymgear.export.plots import shapes
from asymgear.export.plots.field import color_bar, paint_field, stress_levels, tooth_view
from asymgear.export.plots.figure import (
    BLUE,
    GREEN,
    GREY,
    INK,
    RED,
    STEELS,
    WIDTH,
    Margins,
    add_panel,
    drawing,
    legend,
    panels,
)
from asymgear.export.tables.table import Table, figures, percent
from asymgear.geometry.curves import Points, turn
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.mesher.sector import is_whole
from asymgear.studies.lantern.geometry import LanternPair
from asymgear.studies.lantern.result import LanternResult

_LINES, _MESH, _FIELD, _REPORT = "lines_of_action.csv", "mesh.png", "stress_field.png", "report.html"
LANTERN_FILES = (
    *(f"{member.label}.{kind}" for member in Member for kind in ("csv", "dxf")),
    _LINES,
    _MESH,
    _FIELD,
    _REPORT,
)

_DIAMETERS = {
    "Pitch diameter": "pitch_diameter",
    "Base diameter": "base_diameter",
    "Diameter at the involute's end": "involute_end_diameter",
    "Tip diameter": "tip_diameter",
    "Root diameter": "root_diameter",
    "Diameter of the lantern centres": "lantern_center_diameter",
    "Lantern radius": "lantern_radius",
    "Tooth thickness": "tooth_thickness",
    "Face width": "face_width",
}


def write_lantern_files(result: LanternResult, folder: Path) -> None:
    pass
    from asymgear.export.report.page import render

    for member in Member:
        write_outline_csv(result.pair.outlines[member], folder / f"{member.label}.csv")
        write_dxf(result.pair.outlines[member], folder / f"{member.label}.dxf")
    write_text(folder / _LINES, _lines_of_action(result.pair))
    mesh, field = lantern_mesh_picture(result.pair), lantern_field_picture(result)
    write_bytes(folder / _MESH, mesh)
    write_bytes(folder / _FIELD, field)
    values = {"mesh": mesh, "field": field, "tables": lantern_tables(result), "warnings": result.warnings}
    write_text(folder / _REPORT, render(Path(__file__).with_name("report.html"), result.design.name, values))


def _lines_of_action(pair: LanternPair) -> str:
    lines = {"involutes": pair.involute_line()} | {f"{m.label} concave flank": pair.lantern_line(m) for m in Member}
    rows = (f"{name},{point.real:z.9f},{point.imag:z.9f}\n" for name, line in lines.items() for point in line)
    return "line,x_mm,y_mm\n" + "".join(rows)


def lantern_tables(result: LanternResult) -> tuple[Table, ...]:
    document = result.to_dict()
    geometry, names = document["geometry"], tuple(member.label.capitalize() for member in Member)
    gears = [gear | gear["drive"] | gear["baseline"] for gear in (document[member.label] for member in Member)]
    pair = (
        ("Teeth", " / ".join(str(gear["teeth"]) for gear in gears)),
        ("Module, mm", f"{geometry['module']:.6g}"),
        ("Centre distance, mm", figures(geometry["center_distance"], 5)),
        ("Pressure angle, degrees", f"{geometry['drive_angle']:.6g}"),
        ("Length of action, mm", figures(geometry["length_of_action"], 5)),
        ("Contact ratio", f"{geometry['contact_ratio_drive']:.4f}"),
        ("Normal force, N", figures(document["normal_force"])),
        ("Contact stress, MPa", figures(result.contact_stress)),
    )
    sizes = tuple((name, *(figures(gear[key], 5) for gear in gears)) for name, key in _DIAMETERS.items())
    stresses = (
        *((key.capitalize(), *(figures(gear[key]) for gear in gears)) for key in ("tensile", "compressive", "fatigue")),
        ("Mesh error", *(percent(gear["mesh_error"], 2) for gear in gears)),
        ("Tensile, with twice the hub", *(percent(gear["hub_effect"], signed=True) for gear in gears)),
    )
    return (
        Table("Involute-lantern pair", (), pair),
        Table("Dimensions, mm", ("", *names), sizes),
        Table("Bending stress, MPa", ("", *names), stresses),
    )


@drawing
def lantern_mesh_picture(pair: LanternPair) -> Figure:
    """The pinion is on the left, and the involutes touch at the pitch point."""
    figure, (axes,) = panels(1, 6.2, margins=Margins(left=0.2, bottom=0.8))
    involutes = pair.involutes
    rotation = -involutes.gears[0].thickness / (2 * involutes.gears[0].pitch_radius)

    def placed(member: Member, points: Points) -> Points:
        return -1j * involutes.place(member, points, rotation)

    def plot(points: Points, style: str, color: str, width: float, label: str) -> None:
        axes.plot(points.real, points.imag, style, color=color, lw=width, label=label)

    reaches = np.concatenate([placed(member, shapes.circle(pair.tip_circle(member))) for member in Member])
    shapes.view(axes, reaches, 0.1 * involutes.module)
    for member in Member:
        gear, outline, lantern = involutes.gears[member], pair.outlines[member], pair.lantern(member)
        bore = [shapes.circle(outline.body_radius)] if outline.body_radius else []
        shapes.fill(axes, [placed(member, loop) for loop in (outline.points(), *bore)], STEELS[member])
        plot(placed(member, shapes.circle(gear.pitch_radius)), "-.", GREY, 0.7, "pitch circles")
        plot(placed(member, shapes.circle(gear.flanks[Side.DRIVE].base_radius)), ":", GREY, 0.9, "base circles")
        circles = np.outer(
            turn(gear.angular_pitch * np.arange(gear.teeth)), lantern.center + shapes.circle(lantern.radius)
        )
        plot(placed(member, shapes.broken(circles)), "-", INK, 0.4, "lanterns")
    plot(-1j * pair.involute_line(), "-", RED, 1.8, "contact on the involutes")
    for member, color in zip(Member, (BLUE, GREEN), strict=True):
        plot(-1j * pair.lantern_line(member), "-", color, 1.8, f"contact on the {member.label}'s concave flank")
    teeth = " / ".join(map(str, pair.lanterns.teeth))
    ratio = involutes.contact_ratio(Side.DRIVE)
    axes.set_title(f"{teeth} teeth at {np.degrees(pair.lanterns.angle):.6g}°, contact ratio {ratio:.3f}")
    shapes.scale_bar(axes)
    legend(figure, 3)
    return figure


@drawing
def lantern_field_picture(result: LanternResult) -> Figure:
    figure, grid = panels(2, 4.5, margins=Margins(left=0.15, right=1.1, bottom=0.3, between_columns=0.2))
    stresses = [hook.stress for hook in result.stresses]
    levels = stress_levels(stresses)
    for member, axes, stress in zip(Member, grid, stresses, strict=True):
        shapes.view(axes, np.concatenate([stress.mesh.nodes, tooth_view(stress)]), 0.1 * stress.outline.module)
        paint_field(axes, stress, levels)
        if stress.outline.body_radius is None and is_whole(stress.outline, stress.loading.sector):
            shapes.fill(axes, [stress.mesh.nodes[stress.mesh.boundaries["back"]]], GREY)  # the clamped hub
        axes.set_title(f"{member.label.capitalize()}: {figures(stress.tensile)} MPa")
        shapes.scale_bar(axes)
    color_bar(add_panel(figure, WIDTH - 0.93, 0.45, 0.14, 3.6), levels)
    return figure
