"""The tool that cuts a gear: its profile as DXF and CSV, and the sheet that says how to set it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from asymgear.errors import Message, ShapeError
from asymgear.export.cad.dxf import write_profile_dxf
from asymgear.export.cad.options import ExportOptions, Unit
from asymgear.export.cad.points import write_points_csv
from asymgear.export.cad.profile import Profile
from asymgear.export.files import write_text
from asymgear.geometry.building.gearset import GearSet
from asymgear.geometry.curves import turn
from asymgear.geometry.cutting.tool_choice import PRACTICAL_PROFILE_ANGLE, CheckedTool, checked_baseline_tool, find_tool
from asymgear.geometry.cutting.tool_profile import MachineSetup
from asymgear.geometry.cutting.tools import Rack, Shaper
from asymgear.geometry.flank import Side
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Names
from asymgear.geometry.tolerances import Process

_LITTLE_RELIEF = 0.9 * PRACTICAL_PROFILE_ANGLE
_REMEDY = "Set generable = true in [fillet] and optimize again, or form-cut the gear."
_RACK_FRAME = "One pitch. The rolling line is y = 0 and the tooth points to -y, toward the gear's axis."
_SHAPER_FRAME = "The whole cutter about its axis, with one tooth on +y."


@dataclass(frozen=True, eq=False)
class GearCutter:
    name: str
    """The name of the gear that is cut."""
    names: Names
    outline: Outline
    tool: CheckedTool
    options: ExportOptions
    stock: float | None = None
    """The grinding stock that a rack with a protuberance leaves on each flank; None for a finishing tool."""

    @classmethod
    def of(cls, gearset: GearSet, member: Member, outline: Outline, options: ExportOptions) -> "GearCutter":
        """The cutter of an outline: a baseline's own tool, or else one found by reverse generation.

        Raises ShapeError where no tool comes near.
        """
        own = gearset.tools[member]
        stock = own.grinding.stock if isinstance(own, Rack) and own.grinding else None
        named = gearset.pair.name(member), gearset.pair.names
        if outline is gearset.baselines[member]:
            return cls(*named, outline, checked_baseline_tool(own, outline, options.tolerance), options, stock)
        usual = MachineSetup(gearset.pair.gears[member], own.cutter.rolling)
        return cls(*named, outline, find_tool(usual, outline, options.tolerance, stock or 0.0), options, stock)

    @property
    def setup(self) -> MachineSetup:
        return self.tool.profile.setup

    @property
    def kind(self) -> str:
        return "shaper cutter" if self.setup.tool_teeth else "rack"

    @property
    def exact(self) -> bool:
        return self.tool.generation_check.deviation <= self.options.tolerance * self.outline.module

    @property
    def stem(self) -> str:
        """The stem of the tool's files, which ends in -nearest where the tool misses the outline."""
        return f"{self.name}-cutter{'' if self.exact else '-nearest'}"

    def write_dxf(self, path: Path) -> None:
        profile = Profile(self.outline.module, self.tool.profile.chain, self.setup.tool_teeth or 1)
        write_profile_dxf(profile, path, replace(self.options, tolerance=self.options.tolerance / 2))

    def write_csv(self, path: Path) -> None:
        """Write the same polygon that the generation check used."""
        points, teeth = self.tool.points, self.setup.tool_teeth
        if teeth:
            points = np.outer(turn(2 * math.pi / teeth * np.arange(teeth)), points[:-1]).ravel()
        write_points_csv(points, path, self.options.unit)

    @property
    def warnings(self) -> list[Message]:
        name, angle = f"{self.name}'s {self.kind}", self.tool.shape.profile_angle
        warnings = [] if self.exact else [self._miss()]
        if self.exact and angle < _LITTLE_RELIEF:
            warnings.append(f"The {name} is as steep as {math.degrees(angle):.1f}°, which leaves little side relief.")
        if self._trims():
            warnings.append(
                f"The {name} may shave the ring's tips as it feeds in. Try fewer {self.names.key('shaper_teeth')}."
            )
        return [Message(text, member=self.name) for text in warnings]

    def _trims(self) -> bool:
        setup, radius = self.setup, max(self.tool.shape.radius, 0.0)
        if setup.tool_teeth is None:
            return False
        return Shaper(setup.gear, setup.tool_teeth, setup.angles[0], self.outline.root_radius, radius).too_large

    def _miss(self) -> str:
        check, unit, gear = self.tool.generation_check, self.options.unit, self.setup.gear
        worst = int(np.abs(check.stock).argmax())
        point, root = (
            check.points[worst],
            complex(self.outline.fillet[self.outline.root[0]].at(self.outline.root[1])),
        )
        side = Side.DRIVE if -gear.angular_pitch / 2 < np.angle(point / root) < 0 else Side.COAST
        diameters = 2 * np.abs(check.points[np.abs(check.stock) > self.options.tolerance * gear.module])
        effect = "leaves up to {} of excess stock" if check.stock[worst] > 0 else "cuts up to {} too deep"
        teeth = f" of {self.setup.tool_teeth} teeth" if self.setup.tool_teeth else ""
        return (
            f"No {self.kind}{teeth} can generate the {self.name}'s fillet. The nearest found "
            f"{effect.format(_length(check.deviation, unit))} ({check.deviation / gear.module:.2g} modules), on the "
            f"{side.label} side at a diameter of {_length(2 * abs(point), unit)}; it is out of tolerance between the "
            f"diameters {_length(diameters.min(), unit)} and {_length(diameters.max(), unit)}. The run's stresses and "
            f"clearance do not hold for it. {_REMEDY}"
        )

    def _protuberance(self, side: Side) -> float:
        """How far a rack's tip stands out of its main flank, along the normal."""
        setup, angle = self.setup, self.setup.angles[side]
        tip = self.tool.points[self.tool.points.imag < self.tool.points.imag.max() - 1e-9 * setup.module]
        beside = side.sense * tip.real - setup.gear.space_at(setup.rolling.radius) / 2
        return max(float((beside * math.cos(angle) - tip.imag * math.sin(angle)).max()) + (self.stock or 0.0), 0.0)

    def _grinding_rows(self) -> list[tuple[str, str]]:
        if self.stock is None:
            return []
        rows = [(f"protuberance, {side.label} flank", self._protuberance(side)) for side in Side]
        return [(name, _length(value, self.options.unit)) for name, value in [("grinding stock", self.stock), *rows]]

    def sheet(self) -> list[tuple[str, str]]:
        setup, shape, stock, unit = self.setup, self.tool.shape, self.tool.generation_check.stock, self.options.unit
        setting = [("teeth", str(setup.tool_teeth)), ("centre distance", _length(abs(setup.origin), unit))]
        return [
            ("gear's rolling diameter", _length(2 * setup.rolling.radius, unit)),
            *(setting if setup.tool_teeth else []),
            ("module there", _length(setup.module, unit, 6)),
            ("pitch there", _length(math.pi * setup.module, unit, 6)),
            *((f"{side.label} angle there", f"{math.degrees(setup.angles[side]):.4f}°") for side in Side),
            ("root diameter cut", _length(2 * self.outline.root_radius, unit)),
            *self._grinding_rows(),
            ("least tool profile angle", f"{math.degrees(shape.profile_angle):.1f}°"),
            ("least tip corner radius", _length(max(shape.radius, 0.0), unit)),
            ("generation check: most excess stock", _length(max(stock.max(), 0.0), unit, 5)),
            ("generation check: most overcut", _length(max(-stock.min(), 0.0), unit, 5)),
        ]


@dataclass(frozen=True)
class NoCutter:
    """A gear whose process has no generating tool."""

    name: str
    process: Process


def cutter_or_cause(gearset: GearSet, member: Member, outline: Outline, options: ExportOptions) -> GearCutter | Message:
    """The cutter of an outline, or else the warning that says why there is none."""
    try:
        return GearCutter.of(gearset, member, outline, options)
    except ShapeError as error:
        name, kind = gearset.pair.name(member), "shaper cutter" if outline.internal else "rack"
        return Message(f"No {kind} is written for the {name}'s fillet: {error}. {_REMEDY}", member=name)


def _length(value: float, unit: Unit, decimals: int = 4) -> str:
    return f"{value / unit.size:z.{decimals + (unit is Unit.INCH)}f} {unit}"


def write_cutter_sheet(cutters: Sequence[GearCutter | NoCutter | Message], path: Path) -> list[Message]:
    """Write the tools' dimensions and settings, and return the warnings, which the sheet has too.

    A message stands for a gear that has no tool.
    """
    lines, warnings = [], []
    for cutter in cutters:
        if isinstance(cutter, NoCutter):
            lines += [f"{cutter.name}-cutter: none applies, since its process is {cutter.process}.", ""]
            continue
        if isinstance(cutter, Message):
            lines += [f"{cutter.member}-cutter: none", f"\nWarning: {cutter}", ""]
            warnings.append(cutter)
            continue
        lines += [f"{cutter.stem}: {cutter.kind}", _SHAPER_FRAME if cutter.setup.tool_teeth else _RACK_FRAME]
        lines += ["The flank toward +x cuts the drive flank, seen from the same face as the gear's own files.", ""]
        lines += [f"  {name:<38}{value}" for name, value in cutter.sheet()]
        lines += [*(f"\nWarning: {warning}" for warning in cutter.warnings), ""]
        warnings += cutter.warnings
    lines.append(
        "The profiles are transverse sections without relief. They leave the gear's tips and their corners uncut."
    )
    write_text(path, "\n".join(lines) + "\n")
    return warnings
