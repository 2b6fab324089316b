"""The solved model as an input deck for CalculiX and Abaqus."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from asymgear.export.cad.options import Body, Unit
from asymgear.export.files import write_text
from asymgear.geometry.curves import as_xy
from asymgear.geometry.flank import Side
from asymgear.mesher.mesh import Mesh
from asymgear.mesher.sector import FILLETS
from asymgear.solver.loads import nodal_forces
from asymgear.solver.rim import rim_share
from asymgear.solver.root_stress import RootStress

SLICE = 0.01
"""The thickness of the slice that is modelled, in modules. CalculiX expands plane elements into solid ones,
which are in plane stress only while they are thin."""
_PER_LINE = 10
_LONGEST_HEADING = 70


@dataclass(frozen=True)
class _System:
    """A consistent set of units, by their sizes in mm and N."""

    length: float
    force: float
    names: tuple[str, str, str]

    @property
    def stress(self) -> float:
        return self.force / self.length**2


_SYSTEMS = {
    Unit.MM: _System(1.0, 1.0, ("mm", "N", "MPa")),
    Unit.INCH: _System(Unit.INCH.size, 4.4482216152605, ("in", "lbf", "psi")),
}


def write_inp(body: Body, solved: RootStress, path: Path, unit: Unit = Unit.MM) -> None:
    """Write the mesh, supports and nodal forces of `solved`, with one step for each load case.

    A gear with a thin rim has two bodies: the rim's model, and beside it the solid one.
    """
    models = [solved.rim, solved.alone] if solved.rim else [solved]
    mesh = _side_by_side(solved.rim.mesh, solved.mesh) if solved.rim else solved.mesh
    system, thickness = _SYSTEMS[unit], SLICE * body.outline.module
    material = solved.loading.material
    lines = [
        *_heading(body, system, thickness),
        *_rim_heading(solved),
        *_mesh(mesh, system),
        "*MATERIAL, NAME=GEAR",
        "*ELASTIC",
        f"{_number(material.youngs_modulus / system.stress)}, {_number(material.poisson_ratio)}",
        "*SOLID SECTION, ELSET=EALL, MATERIAL=GEAR",
        _number(thickness / system.length),
        "*BOUNDARY",
        *(f"{node}, {axis}, {axis}" for node, axis in np.argwhere(mesh.held) + 1),
        *_steps(models, system, thickness),
    ]
    write_text(path, "\n".join(lines) + "\n")


def _number(value: float) -> str:
    """The number in at most 20 characters, which is all that CalculiX reads."""
    return f"{value:.12e}"


def _heading(body: Body, system: _System, thickness: float) -> Iterator[str]:
    length = system.names[0]
    yield "*HEADING"
    yield "asymgear: " + body.caption.encode("ascii", "replace").decode()[-_LONGEST_HEADING:]
    yield f"** Plane stress. Units: {', '.join(system.names)}."
    yield f"** A slice {thickness / system.length:.6g} {length} thick, with its share of the force"
    yield f"** on the face width of {body.face_width / system.length:.6g} {length}."
    yield "** Compare the principal stresses at the nodes of DRIVE_FILLET and COAST_FILLET."


def _rim_heading(solved: RootStress) -> Iterator[str]:
    if solved.rim:
        yield f"** Nodes 1 to {len(solved.rim.mesh.nodes)} model the thin rim. The rest, beside them, are a solid gear."
        yield "** Each result is the worse of the solid's and of (1 - w) solid + w rim,"
        yield f"** with w = {rim_share(solved.outline):.4f}."


def _side_by_side(first: Mesh, second: Mesh) -> Mesh:
    """One mesh of two bodies that do not touch, with the fillets of both. The second is moved along +X."""
    count, shift = len(first.nodes), 1.1 * (first.nodes.real.max() - second.nodes.real.min())
    return Mesh(
        nodes=np.concatenate([first.nodes, second.nodes + shift]),
        triangles=np.vstack([first.triangles, second.triangles + count]),
        boundaries={name: np.append(first.boundaries[name], second.boundaries[name] + count) for name in FILLETS},
        held=np.vstack([first.held, second.held]),
    )


def _mesh(mesh: Mesh, system: _System) -> Iterator[str]:
    yield "*NODE, NSET=NALL"
    for number, (x, y) in enumerate(as_xy(mesh.nodes / system.length).tolist(), 1):
        yield f"{number}, {_number(x)}, {_number(y)}"
    yield "*ELEMENT, TYPE=CPS6, ELSET=EALL"
    yield from (_row([number, *nodes]) for number, nodes in enumerate((mesh.triangles + 1).tolist(), 1))
    for side, name in zip(Side, FILLETS, strict=True):
        nodes = mesh.boundaries[name] + 1
        yield f"*NSET, NSET={side.name}_FILLET"
        yield from (_row(nodes[first : first + _PER_LINE]) for first in range(0, len(nodes), _PER_LINE))


def _row(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))


def _steps(models: list[RootStress], system: _System, thickness: float) -> Iterator[str]:
    cases, name = models[0].loading.cases, system.names[2]
    nodal = np.hstack([nodal_forces(model.mesh, cases, model.outline.angular_pitch) for model in models])
    for index, (case, force) in enumerate(zip(cases, as_xy(nodal) * thickness / system.force, strict=True)):
        yield f"** Load on the {case.side.label} flank. asymgear finds in the fillets:"
        for stress in (model.surface[index] / system.stress for model in models):
            yield f"** tensile {stress.max():.6g} {name}, compressive {-stress.min():.6g} {name}"
        yield from ("*STEP", "*STATIC", "*CLOAD, OP=NEW")
        yield from (f"{node + 1}, {axis + 1}, {_number(force[node, axis])}" for node, axis in np.argwhere(force))
        yield from ("*NODE FILE", "U", "*EL FILE", "S", "*END STEP")
