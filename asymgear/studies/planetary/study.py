"""The two meshes of the planet that carries the most, each as a loaded pair."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from asymgear.design.reading import Source
from asymgear.design.settings import Load
from asymgear.export.cad.options import Body
from asymgear.export.files import write_bytes, write_json, write_text
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.pipeline.checks import gear_warnings, load_warnings
from asymgear.pipeline.result import GearResult
from asymgear.pipeline.search import Reporter, fillet_task, search_steps
from asymgear.pipeline.train import LoadedPair
from asymgear.solver.loads import LoadCase, normal_force
from asymgear.solver.root_stress import Loading
from asymgear.storage.folder import DESIGN_FILE, REPORT_FILE, RESULT_FILE, check_free, lock_output, replacing
from asymgear.studies.planetary.building import build_stage, retold, speaking_of
from asymgear.studies.planetary.geometry import Stage, StageGear, StageMesh, other
from asymgear.studies.planetary.result import MeshResult, PlanetaryResult
from asymgear.studies.planetary.schema import StageDesign, load_stage


@dataclass(frozen=True, eq=False)
class SunMesh(LoadedPair):
    """A pair whose gear, the planet, also bears the ring's loads."""

    from_ring: tuple[LoadCase, ...]

    def loading(self, member: Member) -> Loading:
        own = super().loading(member)
        return replace(own, cases=own.cases + self.from_ring) if member is Member.GEAR else own


def loaded_meshes(design: StageDesign, stage: Stage) -> tuple[SunMesh, LoadedPair]:
    """One planet takes K_γ / n of the sun's torque, and as an idler hands the ring what it gets: T z_planet / z_sun."""
    pair = design.sun_mesh
    share = design.mesh_load_factor / stage.planets
    handed_on = share * stage.gear(StageGear.PLANET).teeth / stage.gear(StageGear.SUN).teeth
    materials = pair.materials[Member.GEAR], design.ring_material
    inner = LoadedPair(
        replace(pair, load=_scaled(pair.load, handed_on), materials=materials), stage.meshes[StageMesh.RING]
    )
    from_ring = tuple(_on_planet(stage, case) for case in inner.loading(Member.PINION).cases)
    return SunMesh(replace(pair, load=_scaled(pair.load, share)), stage.meshes[StageMesh.SUN], from_ring), inner


def _scaled(load: Load, factor: float) -> Load:
    return replace(load, torque=factor * load.torque, coast_torque=load.coast_torque and factor * load.coast_torque)


def _on_planet(stage: Stage, case: LoadCase) -> LoadCase:
    """The ring mesh sees the planet from behind: flanks change names, and teeth are counted the other way."""
    loads = []
    for load in case.loads:
        point, force = stage.on_planet(np.array([load.point, load.force])).tolist()
        loads.append(replace(load, point=point, force=force, tooth=-load.tooth))
    return replace(case, side=other(case.side), loads=tuple(loads))


_PICTURES = ("stage.png", "fillets.png")
_GEAR_FILES = tuple(f"{wheel.label}.{suffix}" for wheel in StageGear for suffix in ("csv", "dxf", "step"))
_FILES = (RESULT_FILE, DESIGN_FILE, REPORT_FILE, *_PICTURES, *_GEAR_FILES)


def planetary(
    stage: Source | None = None,
    overrides: Mapping[str, Any] | None = None,
    *,
    search: bool = True,
    out: str | PathLike[str] | None = None,
    overwrite: bool = False,
    progress: Reporter | None = None,
) -> PlanetaryResult:
    """Solve a planetary stage from a file or a mapping of its tables; without one, the shipped example.

    `overrides` are set as by `load_design`. Without `search` the gears keep their baseline fillets. With `out`, the
    outlines, pictures and a report are written there.
    """
    folder = None if out is None else Path(out)
    return solve_stage(load_stage(stage, overrides), search, folder, overwrite, progress)


def solve_stage(
    design: StageDesign, search: bool, folder: Path | None, overwrite: bool, progress: Reporter | None
) -> PlanetaryResult:
    stage = build_stage(design.spec, design.sun_mesh.fillet.limits)
    if folder is not None:
        check_free(folder, _FILES, overwrite)
    models = loaded_meshes(design, stage)
    sun, planet, ring = (_solved(models[wheel.home[0]], wheel, search, progress) for wheel in StageGear)
    gears, meshes = (sun, planet, ring), _meshes(models, len(planet.baseline.loading.cases))
    warnings = [*design.sun_mesh.warnings, *stage.warnings]
    for wheel in StageGear:
        mesh, member = wheel.home
        warnings += [retold(text, mesh) for text in gear_warnings(member, gears[wheel])]
    warnings += load_warnings(max(gear.final.tensile for gear in gears), max(mesh.contact_stress for mesh in meshes))
    result = PlanetaryResult(design, stage, gears, meshes, tuple(warnings), folder)
    if folder is not None:
        with lock_output(folder, _FILES, overwrite), replacing(folder) as staging:
            _write(result, staging)
    return result


def _solved(model: LoadedPair, wheel: StageGear, search: bool, progress: Reporter | None) -> GearResult:
    mesh, member = wheel.home
    with speaking_of(mesh):
        if not search:
            return GearResult(model.baseline(member))
        for step in search_steps(fillet_task(model, member)):
            if progress is not None:
                progress(replace(step.progress, gear=wheel.label))
    assert step.result is not None
    return step.result


def _meshes(models: tuple[SunMesh, LoadedPair], planet_cases: int) -> tuple[MeshResult, MeshResult]:
    own = planet_cases - len(models[0].from_ring)
    outer, inner = (
        MeshResult(
            normal_force(model.gearset.pair, Side.DRIVE, model.design.load.torque), model.contact_stresses, cases
        )
        for model, cases in zip(models, (range(own), range(own, planet_cases)), strict=True)
    )
    return outer, inner


def _write(result: PlanetaryResult, folder: Path) -> None:
    from asymgear.export.cad.dxf import write_dxf
    from asymgear.export.cad.points import write_outline_csv
    from asymgear.export.cad.step import write_step
    from asymgear.studies.planetary.plots import stage_fillets_picture, stage_picture
    from asymgear.studies.planetary.result import stage_report

    write_text(folder / DESIGN_FILE, result.design.to_toml())
    for wheel in StageGear:
        outline, width = result.gears[wheel].final.outline, result.stage.gear(wheel).face_width
        write_outline_csv(outline, folder / f"{wheel.label}.csv")
        write_dxf(outline, folder / f"{wheel.label}.dxf")
        write_step(
            Body(wheel.label, outline, width, wheel is StageGear.SUN, result.design.name),
            folder / f"{wheel.label}.step",
        )
    pictures = stage_picture(result), stage_fillets_picture(result)
    for name, png in zip(_PICTURES, pictures, strict=True):
        write_bytes(folder / name, png)
    write_text(folder / REPORT_FILE, stage_report(result, pictures))
    write_json(folder / RESULT_FILE, result.to_dict())
