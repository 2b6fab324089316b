"""What `analyze` returns for lantern gears, and its result.json."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from asymgear.design.design import Design
from asymgear.geometry.curves import polyline
from asymgear.geometry.flank import Involute, Side
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Kind
from asymgear.mesher.sector import is_whole
from asymgear.pipeline.document import JsonObject, body_document, header, stress_figures
from asymgear.pipeline.result import GearResult
from asymgear.solver.loads import normal_force
from asymgear.solver.root_stress import Loading, RootStress, root_stress
from asymgear.studies.lantern.geometry import LanternPair

WIDE_HUB = 0.6
"""Of the root radius: twice what the mesher clamps in a solid gear."""


@dataclass(frozen=True, eq=False)
class LanternStress:
    stress: RootStress
    """Its outline's fillet is all the surface that is searched: the concave flank and the involute below the load."""
    hub_effect: float | None
    """The relative change of the tensile stress when a hub twice as wide is clamped; None where no hub is assumed."""


def lantern_stress(outline: Outline, loading: Loading) -> LanternStress:
    searched = _searched(outline, loading.cases[0].loads[0].point)
    stress = root_stress(searched, loading)
    if outline.body_radius is not None or not is_whole(outline, loading.sector):
        return LanternStress(stress, None)
    held = root_stress(replace(searched, body_radius=WIDE_HUB * outline.root_radius), loading)
    return LanternStress(stress, held.tensile / stress.tensile - 1)


def _searched(outline: Outline, loaded: complex) -> Outline:
    """The same shape, with its fillet beginning half a tooth thickness below the load.

    Nearer than that, the stress is the contact's and not the tooth's bending.
    """
    lantern, involute = outline.tooth
    assert isinstance(involute, Involute)
    back = polyline([outline.fillet[0].turned(-outline.angular_pitch)], 1e-5 * outline.module)
    thickness = float(np.abs(back - loaded).min())
    flank = involute.flank
    roll = flank.roll(abs(loaded))
    # An involute is roll² / (2 r_b) long.
    split = max(roll**2 - flank.base_radius * thickness, 0.1 * roll**2) ** 0.5
    tooth = (lantern, flank.curve(involute.first_roll, split))
    return replace(outline, tooth=tooth, fillet=(flank.curve(split, 0.0), *outline.fillet))


@dataclass(frozen=True, eq=False)
class LanternResult:
    design: Design
    pair: LanternPair
    stresses: tuple[LanternStress, LanternStress]
    contact_stress: float
    warnings: tuple[str, ...]
    folder: Path | None = None
    """Where the result was written."""

    @property
    def pinion(self) -> GearResult:
        return GearResult(self.stresses[Member.PINION].stress)

    @property
    def gear(self) -> GearResult:
        return GearResult(self.stresses[Member.GEAR].stress)

    def to_dict(self) -> JsonObject:
        """The content of result.json. What only two involute flanks or a free fillet have is null."""
        document = header(self.design.name) | {"geometry": lantern_geometry(self.pair)}
        for member in Member:
            document[member.label] = lantern_dimensions(self.pair, member)
            document[member.label]["baseline"] = _stresses(self.stresses[member])
        return document | {
            "normal_force": normal_force(self.pair.involutes, Side.DRIVE, self.design.load.torque),
            "contact_stress": self.contact_stress,
            "rating": {"C_F": None, "C_H": None, "comparable": None},
            "warnings": list(self.warnings),
        }


def lantern_geometry(pair: LanternPair) -> JsonObject:
    involutes = pair.involutes
    return {
        "kind": str(Kind.LANTERN),
        "module": involutes.module,
        "center_distance": involutes.center_distance,
        "drive_angle": round(math.degrees(pair.lanterns.angle), 12),
        "coast_angle": None,
        "asymmetry_factor": None,
        "contact_ratio_drive": involutes.contact_ratio(Side.DRIVE),
        "contact_ratio_coast": None,
        "backlash": 0.0,
        "length_of_action": float(np.abs(np.diff(pair.involute_line()))[0]),
    }


def lantern_dimensions(pair: LanternPair, member: Member) -> JsonObject:
    gear, lantern = pair.involutes.gears[member], pair.lantern(member)
    flank, contact = gear.flanks[Side.DRIVE], pair.involutes.contact(member, Side.DRIVE)
    single = pair.involutes.contact_ratio(Side.DRIVE) < 2
    return {
        "teeth": gear.teeth,
        "face_width": gear.face_width,
        "pitch_diameter": 2 * gear.pitch_radius,
        "tip_diameter": 2 * pair.tip_circle(member),
        "tooth_thickness": gear.thickness,
        "top_land": 0.0,
        **body_document(gear),
        "lantern_radius": lantern.radius,
        "lantern_center_diameter": 2 * abs(lantern.center),
        "drive": {
            "base_diameter": 2 * flank.base_radius,
            "form_diameter": 2 * flank.base_radius,
            "lowest_contact_diameter": 2 * flank.base_radius,
            "lpstc_diameter": 2 * flank.radius(contact.lowest_single) if single else None,
            "hpstc_diameter": 2 * flank.radius(contact.highest_single) if single else None,
            "involute_end_diameter": 2 * gear.tip_circle,
        },
    }


def _stresses(hook: LanternStress) -> JsonObject:
    return stress_figures(hook.stress) | {"hub_effect": hook.hub_effect}
