"""The stress in a lantern gear, whose tooth is a hook that may be thinnest far above its root."""

from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from asymgear.design.design import Design
from asymgear.export.files import write_json, write_text
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.pipeline.checks import load_warnings, mesh_warnings
from asymgear.solver.hertz import single_contact_stress
from asymgear.solver.loads import single_tooth_cases
from asymgear.solver.root_stress import Loading
from asymgear.storage.folder import DESIGN_FILE, RESULT_FILE, check_free, lock_output, replacing
from asymgear.studies.lantern.geometry import LanternPair, build_lantern_pair
from asymgear.studies.lantern.result import LanternResult, LanternStress, lantern_stress
from asymgear.studies.lantern.views import LANTERN_FILES, write_lantern_files

_FILES = (DESIGN_FILE, RESULT_FILE, *LANTERN_FILES)
_SMALL_LANTERN = 0.1  # modules
_HUB_MATTERS = 0.03


@dataclass(frozen=True, eq=False)
class LoadedLanterns:
    """A lantern pair under its design's load."""

    design: Design
    pair: LanternPair

    @classmethod
    def of(cls, design: Design) -> "LoadedLanterns":
        return cls(design, build_lantern_pair(design.pair))

    def loading(self, member: Member) -> Loading:
        design = self.design
        cases = single_tooth_cases(self.pair.involutes, member, design.load)
        return Loading(cases, design.materials[member], design.fillet.mean_stress_sensitivity, design.model)


def analyze_lantern(design: Design, out: str | PathLike[str] | None = None, overwrite: bool = False) -> LanternResult:
    """The dimensions and stresses. With `out`, a run folder is written there."""
    model = LoadedLanterns.of(design)
    pair, folder = model.pair, None if out is None else Path(out)
    if folder is not None:
        check_free(folder, _FILES, overwrite)
    pinion, gear = (lantern_stress(pair.outlines[member], model.loading(member)) for member in Member)
    contact_stress = single_contact_stress(pair.involutes, Side.DRIVE, design.load.torque, design.materials)
    warnings = (
        *design.warnings,
        *_pair_warnings(pair),
        *_gear_warnings(pair, Member.PINION, pinion),
        *_gear_warnings(pair, Member.GEAR, gear),
        *load_warnings(max(pinion.stress.tensile, gear.stress.tensile), contact_stress),
    )
    result = LanternResult(design, pair, (pinion, gear), contact_stress, warnings)
    if folder is None:
        return result
    with lock_output(folder, _FILES, overwrite), replacing(folder) as stage:
        write_text(stage / DESIGN_FILE, design.to_toml())
        write_lantern_files(result, stage)
        write_json(stage / RESULT_FILE, result.to_dict())
    return replace(result, folder=folder)


def _pair_warnings(pair: LanternPair) -> list[str]:
    warnings = [
        "Lantern gears mesh without backlash or clearance, and down to both base circles, where the contact stress "
        "has no bound. Allow for both in manufacture; the contact stress given is that of single tooth contact."
    ]
    if pair.involutes.contact_ratio(Side.DRIVE) >= 2:
        warnings.append("The contact ratio is 2 or more, but the stresses take the whole load on one tooth.")
    return warnings


def _gear_warnings(pair: LanternPair, member: Member, hook: LanternStress) -> list[str]:
    warnings, stress = [], hook.stress
    radius = pair.lanterns.radii[member]
    if radius < _SMALL_LANTERN:
        warnings.append(
            f"The {member.label}'s lantern radius is {radius:.3f} modules; below {_SMALL_LANTERN} a hardened tip "
            "may chip. A smaller pair.drive_angle makes it larger."
        )
    if hook.hub_effect is not None and abs(hook.hub_effect) > _HUB_MATTERS:
        warnings.append(
            f"The {member.label}'s core is so small that its stresses depend on how it is held: clamping twice as "
            f"wide a hub changes the tensile stress by {hook.hub_effect:+.0%}."
        )
    return warnings + mesh_warnings(member, stress)
