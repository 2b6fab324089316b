"""What `planetary` returns, as JSON and as tables: in mm, degrees, MPa, N, N·m and rpm."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from asymgear.export.report.page import render
from asymgear.export.tables.summary import root_stress_table
from asymgear.export.tables.table import Table, figures
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Pair
from asymgear.pipeline.document import gear_document, geometry_document, header
from asymgear.pipeline.result import GearResult
from asymgear.solver.criteria import StressCriterion
from asymgear.solver.root_stress import RootStress
from asymgear.studies.planetary.geometry import Stage, StageGear, StageMesh
from asymgear.studies.planetary.schema import StageDesign


@dataclass(frozen=True, eq=False)
class MeshResult:
    """One mesh of the planet that carries the most."""

    normal_force: float
    contact_stresses: dict[Side, float]
    planet_cases: range
    """Which of the planet's load cases are this mesh's."""

    @property
    def contact_stress(self) -> float:
        return max(self.contact_stresses.values())


@dataclass(frozen=True, eq=False)
class PlanetaryResult:
    design: StageDesign
    stage: Stage
    gears: tuple[GearResult, GearResult, GearResult]
    meshes: tuple[MeshResult, MeshResult]
    warnings: tuple[str, ...]
    folder: Path | None = None

    @property
    def sun(self) -> GearResult:
        return self.gears[StageGear.SUN]

    @property
    def planet(self) -> GearResult:
        return self.gears[StageGear.PLANET]

    @property
    def ring(self) -> GearResult:
        return self.gears[StageGear.RING]

    def planet_under(self, mesh: StageMesh) -> RootStress:
        """The final planet under one mesh's loads alone."""
        return self.planet.final.with_cases(list(self.meshes[mesh].planet_cases))

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json."""
        document = header(self.design.name) | {"stage": self._stage()}
        document |= {mesh.label.replace(" ", "_"): self._mesh(mesh) for mesh in StageMesh}
        for wheel in StageGear:
            mesh, member = wheel.home
            document[wheel.label] = gear_document(self.stage.pair(mesh), member, self.gears[wheel])
        return document | {"warnings": list(self.warnings)}

    def _stage(self) -> dict[str, Any]:
        stage, load = self.stage, self.design.sun_mesh.load
        torque, speed = load.torque / 1000, load.speed
        return {
            "planets": stage.planets,
            "ratio_ring_fixed": 1 + stage.ring_over_sun,
            "ratio_carrier_fixed": -stage.ring_over_sun,
            "assembly_number": (stage.gear(StageGear.SUN).teeth + stage.gear(StageGear.RING).teeth) // stage.planets,
            "neighbour_gap": stage.neighbour_gap,
            "sun_torque": torque,
            "ring_torque": torque * stage.ring_over_sun,
            "carrier_torque": torque * (1 + stage.ring_over_sun),
            "carrier_speed_ring_fixed": speed and speed / (1 + stage.ring_over_sun),
            "ring_speed_carrier_fixed": speed and -speed / stage.ring_over_sun,
        }

    def _mesh(self, mesh: StageMesh) -> dict[str, Any]:
        result, peaks = self.meshes[mesh], self.planet_under(mesh).peaks
        return geometry_document(self.stage.pair(mesh)) | {
            "normal_force": result.normal_force,
            "contact_stress": result.contact_stress,
            "planet": {
                criterion.label: float(peaks[criterion])
                for criterion in (StressCriterion.TENSILE, StressCriterion.COMPRESSIVE)
            },
        }


def stage_tables(result: PlanetaryResult) -> list[Table]:
    return [_stage_table(result), _gear_table(result), _mesh_table(result), _stress_table(result)]


def stage_report(result: PlanetaryResult, pictures: tuple[bytes, bytes]) -> str:
    values = {"tables": stage_tables(result), "pictures": pictures, "warnings": result.warnings}
    return render(
        Path(__file__).with_name("report.html"), result.design.name, values | {"design": result.design.to_toml()}
    )


def _stage_table(result: PlanetaryResult) -> Table:
    stage = result.to_dict()["stage"]
    planets, whole = stage["planets"], stage["assembly_number"]
    rows = (
        ("centre distance, mm", figures(result.stage.pair(StageMesh.SUN).center_distance, 6)),
        ("ratio, sun to carrier (ring fixed)", figures(stage["ratio_ring_fixed"], 5)),
        ("ratio, sun to ring (carrier fixed)", figures(stage["ratio_carrier_fixed"], 5)),
        ("assembly: (sun + ring) / planets", f"{whole * planets} / {planets} = {whole}"),
        ("gap between neighbouring planets, mm", figures(stage["neighbour_gap"])),
        *((f"{part} torque, N·m", figures(stage[f"{part}_torque"])) for part in ("sun", "ring", "carrier")),
    )
    speeds = {
        "carrier speed (ring fixed), rpm": stage["carrier_speed_ring_fixed"],
        "ring speed (carrier fixed), rpm": stage["ring_speed_carrier_fixed"],
    }
    return Table("Stage", (), rows + tuple((name, figures(speed)) for name, speed in speeds.items() if speed))


def _gear_table(result: PlanetaryResult) -> Table:
    gears = [result.stage.gear(wheel) for wheel in StageGear]
    rows = (
        ("teeth", *(str(gear.teeth) for gear in gears)),
        ("tip diameter, mm", *(figures(2 * gear.tip_circle, 6) for gear in gears)),
        ("top land, mm", *(figures(gear.top_land, 3) for gear in gears)),
        ("face width, mm", *(f"{gear.face_width:g}" for gear in gears)),
    )
    return Table("Gears", ("", *(wheel.label for wheel in StageGear)), rows)


def _mesh_table(result: PlanetaryResult) -> Table:
    def of_pairs(name: str, text: Callable[[Pair], str]) -> tuple[str, ...]:
        return name, *(text(result.stage.pair(mesh)) for mesh in StageMesh)

    rows = (
        of_pairs("module, mm", lambda pair: figures(pair.module, 5)),
        of_pairs("drive / coast angle", lambda p: " / ".join(f"{math.degrees(a):.2f}°" for a in p.pressure_angles)),
        of_pairs("contact ratio", lambda pair: " / ".join(f"{pair.contact_ratio(side):.3f}" for side in Side)),
        ("normal force, N", *(figures(mesh.normal_force) for mesh in result.meshes)),
        ("contact stress, MPa", *(figures(mesh.contact_stress) for mesh in result.meshes)),
        ("planet's tensile stress, MPa", *(figures(result.planet_under(mesh).tensile) for mesh in StageMesh)),
    )
    note = "The drive flank of the ring mesh is the planet's coast flank."
    return Table("Meshes", ("", *(mesh.label for mesh in StageMesh)), rows, note)


def _stress_table(result: PlanetaryResult) -> Table:
    note = "The planet's are over both meshes; its fatigue stress counts the reversal."
    return root_stress_table({wheel.label: result.gears[wheel] for wheel in StageGear}, note)
