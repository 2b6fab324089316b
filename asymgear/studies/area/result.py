"""What `area` and `synthesize` return, as JSON and as tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from asymgear.design.design import Design
from asymgear.errors import Message
from asymgear.export.tables.table import Table
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.pipeline.document import header
from asymgear.studies.area.existence import Existence
from asymgear.studies.area.family import AreaPoint, Family

FRICTION = 0.05
"""The coefficient that the power loss is given for, unless another is asked for."""
_ROWS = {
    "Pinion's tip angle, degrees": ("pinion_tip_angle", 3),
    "Gear's tip angle, degrees": ("gear_tip_angle", 3),
    "Drive angle, degrees": ("drive_angle", 2),
    "Coast angle, degrees": ("coast_angle", 2),
    "Drive contact ratio": ("contact_ratio_drive", 3),
    "Coast contact ratio": ("contact_ratio_coast", 3),
    "Pinion's thickness, modules": ("pinion_thickness_factor", 4),
    "Gear's thickness, modules": ("gear_thickness_factor", 4),
    "Pinion's tip diameter, modules": ("pinion_tip_diameter_factor", 4),
    "Gear's tip diameter, modules": ("gear_tip_diameter_factor", 4),
    "Power loss, %": ("power_loss_percent", 2),
}


def family_document(family: Family) -> dict[str, Any]:
    return {
        "teeth": list(family.teeth),
        "asymmetry_factor": family.asymmetry_factor,
        "top_land_coefficient": list(family.top_lands),
        "backlash_factor": family.backlash,
    }


def point_columns(point: AreaPoint, friction: float) -> dict[str, Any]:
    """The figures of a pair by their JSON keys. Angles are in degrees and `_factor` lengths in modules."""
    per_gear = {
        "tip_angle": lambda member: np.degrees(point.tip_angles[member]),
        "tip_diameter_factor": point.tip_diameter,
        "thickness_factor": point.thickness,
        "addendum_contact_ratio": point.addendum_ratio,
        "specific_sliding": point.specific_sliding,
    }
    return {
        **{f"{side.label}_angle": np.degrees(point.pressure_angle(side)) for side in Side},
        **{f"contact_ratio_{side.label}": point.contact_ratio(side) for side in Side},
        "power_loss_percent": 100 * point.power_loss(friction),
        **{f"{member.label}_{name}": value(member) for name, value in per_gear.items() for member in Member},
    }


def point_document(point: AreaPoint, friction: float) -> dict[str, float]:
    return {name: float(value) for name, value in point_columns(point, friction).items()}


@dataclass(frozen=True, eq=False)
class Area:
    """What `area` returns."""

    existence: Existence
    points: dict[str, AreaPoint]
    """P and Q; "design" for a given design's own place, and "point" for the one that was asked for."""
    friction: float
    design: Design | None
    """The design of the point that was asked for."""
    warnings: tuple[Message, ...]
    files: tuple[Path, ...] = ()

    @property
    def family(self) -> Family:
        return self.existence.P.family

    def to_dict(self) -> dict[str, Any]:
        """The content of area.json."""
        return {
            **header("Area of existence"),
            **family_document(self.family),
            "friction": self.friction,
            **{name: point_document(point, self.friction) for name, point in self.points.items()},
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False)
class Synthesis:
    """What `synthesize` returns."""

    solution: AreaPoint
    """The pair's point in the area of existence."""
    design: Design
    warnings: tuple[Message, ...]

    def to_dict(self) -> dict[str, Any]:
        return {
            **header(self.design.name),
            **family_document(self.solution.family),
            "point": point_document(self.solution, FRICTION),
            "design": self.design.to_document(),
            "warnings": list(self.warnings),
        }


def grid_csv(grid: AreaPoint, friction: float) -> str:
    """The text of area.csv: one row for each point of the grid that lies in the area."""
    inside = grid.exists
    pinion, gear = (grid.tip_angles[member][inside] for member in Member)
    columns = point_columns(AreaPoint(grid.family, grid.drive_angle[inside], (pinion, gear)), friction)
    row = ",".join(["%.6f"] * len(columns)) + "\n"
    rows = (row % tuple(values) for values in np.column_stack(list(columns.values())).tolist())
    return ",".join(columns) + "\n" + "".join(rows)


def family_line(family: Family) -> str:
    (pinion, gear), lands = family.teeth, " / ".join(f"{land:.4g}" for land in family.top_lands)
    return f"{pinion} / {gear} teeth, asymmetry factor {family.asymmetry_factor:.5g}, top land coefficients {lands}"


def points_table(points: Mapping[str, AreaPoint], friction: float) -> Table:
    documents = [point_document(point, friction) for point in points.values()]
    rows = tuple((name, *(f"{each[key]:.{digits}f}" for each in documents)) for name, (key, digits) in _ROWS.items())
    title = family_line(next(iter(points.values())).family)
    return Table(title, ("", *points), rows, f"The power loss is for a friction coefficient of {friction:g}.")
