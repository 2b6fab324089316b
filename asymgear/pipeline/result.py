"""An outline that came back from CAD, with its stresses and its checks."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from asymgear.design.design import Design
from asymgear.geometry.building.gearset import GearSet
from asymgear.geometry.curves import Points
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.geometry.spec import Both
from asymgear.optimizer.fillet import OptimizedFillet
from asymgear.rating.conversion import Conversion, converted
from asymgear.solver.mesh_cycle import MeshCycle, cycles_of
from asymgear.solver.root_stress import RootStress
from asymgear.solver.solid import FaceStress


@dataclass(frozen=True, eq=False)
class ImportedOutline:
    """Lengths are in mm."""

    path: Path
    stress: RootStress
    drawn: Points
    """The file's points of the analysed space, in the frame of `stress.outline`."""
    flank_deviation: float
    """The largest distance of the working flanks from the design's, along their normals."""
    thickness_deviation: float
    """Of the tooth on the pitch circle; negative where it is thinner than the design's."""
    clearance: float
    """Radial, between the root and the mate's tip circle."""
    interference: float
    """How deep the mate would cut into the outline in tight mesh; zero where it clears."""
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """`imported` in result.json."""
        from asymgear.pipeline.document import stress_document

        return stress_document(self.stress) | {
            "file": self.path.name,
            "flank_deviation": self.flank_deviation,
            "thickness_deviation": self.thickness_deviation,
            "clearance": self.clearance,
            "interference": self.interference,
        }


@dataclass(frozen=True, eq=False)
class ThreeD:
    gears: tuple[FaceStress, FaceStress]
    """Of the final outlines."""
    comparable: tuple[FaceStress, FaceStress] | None
    """None where the comparable symmetric pair does not exist."""

    @property
    def C_F(self) -> Both | None:
        if self.comparable is None:
            return None
        pinion, gear = (self.comparable[member].tensile / self.gears[member].tensile for member in Member)
        return pinion, gear

    def root_safety(self, rating: Conversion | None) -> Both | None:
        """S_F by this C_F."""
        return converted(rating.comparable_S_F if rating else None, self.C_F)


@dataclass(frozen=True, eq=False)
class GearResult:
    baseline: RootStress
    search: OptimizedFillet | None = None
    drawing: ImportedOutline | None = None

    @property
    def imported(self) -> RootStress | None:
        return self.drawing.stress if self.drawing else None

    @property
    def optimized(self) -> RootStress | None:
        return self.search.stress if self.search else None

    @property
    def final(self) -> RootStress:
        """The outline that is exported, with its stresses."""
        return self.optimized or self.baseline

    @property
    def rated(self) -> RootStress:
        """The outline that C_F is for."""
        return self.imported or self.final


@dataclass(frozen=True, eq=False)
class Result:
    design: Design
    gearset: GearSet
    gears: tuple[GearResult, GearResult]
    contact_stresses: dict[Side, float]
    """For each flank that carries a torque."""
    rating: Conversion | None
    """None where the comparable symmetric pair does not exist."""
    warnings: tuple[str, ...]
    folder: Path | None = None
    """Where the result was written."""
    three_d: ThreeD | None = None
    """The 3-D check, where it was asked for."""

    @cached_property
    def mesh_cycles(self) -> dict[Side, MeshCycle]:
        """Of each flank that carries a torque, with the rated outlines. Solved when first asked for."""
        return cycles_of(self.design, self.pair, (self.pinion.rated.outline, self.gear.rated.outline))

    @property
    def pair(self) -> Pair:
        return self.gearset.pair

    @property
    def pinion(self) -> GearResult:
        return self.gears[0]

    @property
    def gear(self) -> GearResult:
        return self.gears[1]

    @property
    def contact_stress(self) -> float:
        return max(self.contact_stresses.values())

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json."""
        from asymgear.pipeline.document import result_document

        return result_document(self)


BASELINE = "baseline"


def variants(gear: GearResult) -> dict[str, RootStress]:
    """Under their names in result.json: the baseline, then what is set against it."""
    solved = {BASELINE: gear.baseline, "optimized": gear.optimized, "imported": gear.imported}
    return {name: stress for name, stress in solved.items() if stress is not None}


def compares(result: Result) -> bool:
    """Whether either gear has an outline besides its baseline."""
    return any(len(variants(gear)) > 1 for gear in result.gears)
