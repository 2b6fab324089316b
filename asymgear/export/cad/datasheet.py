"""The data sheet: what the drawing of a pair states, and what an inspector measures."""

import csv
import io
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from asymgear.errors import InputError, Message, ShapeError
from asymgear.export.cad.options import Body, Unit
from asymgear.export.files import write_spreadsheet, write_text
from asymgear.export.tables.table import Table
from asymgear.geometry.building.gearset import GearSet
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.pins import Pin, choose_pin, fitting_pins, pin_of
from asymgear.pipeline.train import GearTrain, Outlines

_PIN_STEPS = {Unit.MM: (1.0, 0.5, 0.25, 0.1, 0.05, 0.01, 0.001), Unit.INCH: (1.27, 0.254, 0.127, 0.0254, 0.00254)}

Value = float | int | str | None


class Dimension(Enum):
    LENGTH = auto()
    ANGLE = auto()
    NONE = auto()


@dataclass(frozen=True)
class DataRow:
    label: str
    dimension: Dimension
    values: tuple[Value, ...]
    """One value for each gear, in mm and radians; None where the row does not apply."""


@dataclass(frozen=True)
class DataSheet:
    names: tuple[str, ...]
    """The gears' names, one for each column."""
    rows: tuple[DataRow, ...]
    notes: tuple[str, ...]
    warnings: tuple[Message, ...]
    unit: Unit

    def table(self) -> Table:
        units = {Dimension.LENGTH: str(self.unit), Dimension.ANGLE: "deg", Dimension.NONE: ""}
        rows = ((row.label, units[row.dimension], *(self._text(row, v) for v in row.values)) for row in self.rows)
        return Table("Data sheet", ("quantity", "unit", *self.names), tuple(rows), " ".join(self.notes + self.warnings))

    def _text(self, row: DataRow, value: Value) -> str:
        if value is None or isinstance(value, str):
            return value or ""
        if row.dimension is Dimension.LENGTH:
            return f"{value / self.unit.size:z.{5 if self.unit is Unit.INCH else 4}f}"
        if row.dimension is Dimension.ANGLE:
            return f"{math.degrees(value):.4f}"
        return str(value) if isinstance(value, int) else f"{value:z.4f}"


Entries = Iterator[tuple[str, Dimension, Value]]


def data_sheet(
    train: GearTrain, outlines: Outlines, unit: Unit = Unit.MM, pin_diameters: Sequence[float] | None = None
) -> DataSheet:
    """The sheet of a train's gears with these outlines.

    Pins are chosen unless their diameters are given, in mm. Raises InputError for a given pin that does not fit.
    """
    has_ring, columns = any(model.gear.internal for model in train.gears), []
    warnings: list[Message] = []
    for index, (model, outline) in enumerate(zip(train.gears, outlines, strict=True)):
        pair, member, gear = model.mesh.pair, model.member, model.gear
        if pin_diameters is None:
            pin = choose_pin(gear, outline, _PIN_STEPS[unit])
        else:
            pin = _given_pin(model.name, gear, outline, pin_diameters[index], unit)
        warnings += _pin_warnings(model.name, pin)
        columns.append(
            [
                *_general(pair, member, unit, index == 0, has_ring),
                *_rack(model.mesh.gearset, member),
                *_diameters(pair, member, outline),
                *_thicknesses(gear),
                *_pins(gear, pin),
            ]
        )
    rows = (
        DataRow(line[0][0], line[0][1], tuple(value for _, _, value in line)) for line in zip(*columns, strict=True)
    )
    names = tuple(model.name for model in train.gears)
    notes = (
        f"As drawn, the top tooth of each gear has its drive flank on the left, and the {names[0]} drives. "
        + train.mounting,
        "The involute is true from the form diameter to the tip. Take the fillet below it from the exported outline.",
        "All values are nominal. The pins lie in opposite spaces, or in the most nearly opposite ones.",
    )
    return DataSheet(names, tuple(row for row in rows if set(row.values) != {None}), notes, tuple(warnings), unit)


def _general(pair: Pair, member: Member, unit: Unit, driver: bool, has_ring: bool) -> Entries:
    gear = pair.gears[member]
    yield "Number of teeth", Dimension.NONE, gear.teeth
    yield "Kind of teeth", Dimension.NONE, ("internal" if gear.internal else "external") if has_ring else None
    yield "Operating module", Dimension.LENGTH, gear.module
    yield "Operating diametral pitch, 1/in", Dimension.NONE, unit.size / gear.module if unit is Unit.INCH else None
    for side in Side:
        yield f"Operating pressure angle, {side.label}", Dimension.ANGLE, gear.pressure_angles[side]
    yield "Centre distance", Dimension.LENGTH, pair.center_distance
    yield "Circular backlash", Dimension.LENGTH, pair.backlash
    yield "Face width", Dimension.LENGTH, gear.face_width
    yield "Rotation as drawn", Dimension.NONE, Body.sense(driver)


def _rack(gearset: GearSet, member: Member) -> Entries:
    """The reference dimensions that the drawing of a rack design states; none for a direct design."""
    if gearset.shifts is None:
        return
    gear, module = gearset.pair.gears[member], gearset.tools[Member.PINION].module
    radius = module * gear.teeth / 2
    yield "Reference module", Dimension.LENGTH, module
    for side in Side:
        yield (
            f"Reference pressure angle, {side.label}",
            Dimension.ANGLE,
            math.acos(gear.flanks[side].base_radius / radius),
        )
    yield "Profile shift factor", Dimension.NONE, float(gearset.shifts[member])
    yield "Reference diameter", Dimension.LENGTH, 2 * radius
    yield "Circular thickness, reference circle", Dimension.LENGTH, gear.thickness_at(radius)


def _diameters(pair: Pair, member: Member, outline: Outline) -> Entries:
    gear = pair.gears[member]
    radii: dict[str, float | None] = {"Tip diameter": gear.tip_circle, "Operating pitch diameter": gear.pitch_radius}
    for side, flank in zip(Side, gear.flanks, strict=True):
        radii[f"Base diameter, {side.label}"] = flank.base_radius
        radii[f"Form diameter, {side.label}"] = outline.form_radius(side)
        radii[f"Start of active profile (SAP) diameter, {side.label}"] = flank.radius(pair.form_roll(member, side))
        radii[f"Tip form diameter, {side.label}"] = flank.radius(gear.tip_roll(side)) if gear.tip_rounding else None
    radii["Root diameter"] = outline.root_radius
    radii["Bore diameter"] = None if gear.internal else outline.body_radius
    radii["Outside diameter of the ring"] = outline.body_radius if gear.internal else None
    for label, radius in radii.items():
        yield label, Dimension.LENGTH, None if radius is None else 2 * radius
    yield "Whole depth", Dimension.LENGTH, abs(gear.tip_circle - outline.root_radius)
    yield "Tip corner radius", Dimension.LENGTH, gear.tip_rounding or None


def _thicknesses(gear: Gear) -> Entries:
    half_angle = gear.thickness / (2 * gear.pitch_radius)
    yield "Circular thickness, operating pitch circle", Dimension.LENGTH, gear.thickness
    yield "Chordal thickness, operating pitch circle", Dimension.LENGTH, 2 * gear.pitch_radius * math.sin(half_angle)
    yield "Top land, before rounding", Dimension.LENGTH, gear.top_land


def _pins(gear: Gear, pin: Pin | None) -> Entries:
    measurement = pin.measurement if pin else None
    yield "Pin diameter", Dimension.LENGTH, pin.diameter if pin else None
    yield "Measurement over two pins", Dimension.LENGTH, None if gear.internal else measurement
    yield "Measurement between two pins", Dimension.LENGTH, measurement if gear.internal else None
    yield "Change of measurement per unit of thickness", Dimension.NONE, pin.sensitivity if pin else None
    for side in Side:
        yield f"Pin contact diameter, {side.label}", Dimension.LENGTH, 2 * pin.contact_radius(side) if pin else None


def _given_pin(name: str, gear: Gear, outline: Outline, diameter: float, unit: Unit) -> Pin:
    try:
        pin = pin_of(gear, diameter)
        fault = pin.fault(outline)
    except ShapeError as error:
        fault = error.message
    if fault is None:
        return pin
    sizes = [other.diameter / unit.size for other in fitting_pins(gear, outline)]
    limit = f"Pins from {sizes[0]:.4g} to {sizes[-1]:.4g} {unit} fit" if sizes else "No pin fits this space"
    raise InputError(
        f"{diameter / unit.size:g} {unit} does not suit the {name}: {fault}. {limit}.", key="pin", member=name
    )


def _pin_warnings(name: str, pin: Pin | None) -> Iterator[Message]:
    if pin is None:
        text = f"No pin rests on both involutes of the {name}: check its thickness on a measuring machine."
        yield Message(text, member=name)
    elif pin.protrusion <= 0:
        text = f"The {name}'s pins do not stand clear of the tips: measure with ball anvils of that diameter."
        yield Message(text, member=name)


def write_sheet_csv(sheet: DataSheet, path: Path) -> None:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([sheet.table().header, *sheet.table().rows])
    write_spreadsheet(path, text.getvalue())


def write_sheet_text(sheet: DataSheet, path: Path, title: str) -> None:
    table = [sheet.table().header, *sheet.table().rows]
    sides = "<<" + ">" * len(sheet.names)
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    lines = ["  ".join(f"{c:{a}{w}}" for c, a, w in zip(row, sides, widths, strict=True)).rstrip() for row in table]
    write_text(path, "\n".join([title, "", *lines, "", *sheet.notes, *sheet.warnings]) + "\n")
