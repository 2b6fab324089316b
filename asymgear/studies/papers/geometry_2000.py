"""Kapelevich, "Geometry and design of involute spur gears with asymmetric teeth": figure 3, tables 1 and 2."""

import math
from collections.abc import Iterator

from asymgear.geometry.flank import Side
from asymgear.studies.area.result import Area
from asymgear.studies.area.study import area
from asymgear.studies.papers import generator, turboprop
from asymgear.studies.papers import tolerances as within
from asymgear.studies.papers.paper import Paper, Parts, Sketch
from asymgear.studies.papers.result import ComparisonRow, Section, Value

_CORNERS = {"P": (("30.4", "15"), ("1.60", "2.16")), "Q": (("41.9", "33.5"), ("1.0", "1.06"))}
_ISOGRAMS = {"A1": (42, "33.7"), "A2": (40, "30.9"), "A3": (36, "25"), "A4": (33, "20")}


def _parts() -> Parts:
    example = area(teeth=(23, 28), asymmetry_factor=1.12, top_land_coefficient=(0.012, 0.015))
    yield Section("Figure 3, area of existence", (*_corners(example), *_isograms(example)))
    yield Sketch("area", "The area of existence", "As in figure 3.", lambda: _picture(example))
    yield from generator.parts()
    yield Section("Table 2, the TV7-117 gearbox", tuple(turboprop.geometry_paper_rows()))


def _coast_angle(example: Area, drive_angle: float) -> float:
    return math.degrees(example.family.on(Side.COAST, math.radians(drive_angle)))


def _corners(example: Area) -> Iterator[ComparisonRow]:
    for name, (angles, contact_ratios) in _CORNERS.items():
        point = example.points[name]
        cause = (
            f"The printed drive angle gives a coast angle of {_coast_angle(example, float(angles[0])):.2f}°: "
            "the paper's point lies a little off the corner that its equations give."
        )
        for side in Side:
            angle, ratio = math.degrees(point.pressure_angle(side)), float(point.contact_ratio(side))
            yield ComparisonRow(
                f"{name}, {side.label} angle, degrees", angles[side], Value(angle), within.FORMULA, cause
            )
            yield ComparisonRow(
                f"{name}, {side.label} contact ratio", contact_ratios[side], Value(ratio), within.FORMULA, cause
            )


def _isograms(example: Area) -> Iterator[ComparisonRow]:
    for name, (drive, coast) in _ISOGRAMS.items():
        yield ComparisonRow(
            f"{name}, coast angle at {drive}°, degrees", coast, Value(_coast_angle(example, drive)), within.FORMULA
        )


def _picture(example: Area) -> bytes:
    from asymgear.studies.area.plots import existence_picture

    return existence_picture(example.existence.grid, example.points, example.friction)


PAPER = Paper(
    "kapelevich-2000-geometry",
    'Kapelevich, "Geometry and design of involute spur gears with asymmetric teeth"',
    "From generator-*.toml and tv7-117s-*.toml. The paper's top land coefficient is over the drive base diameter. "
    "Its generator gear is cut by racks of optimized angle, and so is ours; it has no free fillets. "
    "Ratios between the sets are formed from the printed values.",
    _parts,
    sections=7,
    pictures=("area", "generator"),
)
