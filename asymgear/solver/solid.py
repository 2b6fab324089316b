"""Root stress across the face: the sector extruded, and solved with quadratic tetrahedra in scikit-fem.

Half the width is modelled, from the plane of symmetry at z = 0. The mate is centred on the gear.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.sparse import bmat, csr_matrix, triu
from skfem import Basis, BilinearForm, ElementTetP2, MeshTet2
from skfem.models.elasticity import lame_parameters

from asymgear.design.settings import Material
from asymgear.errors import ShapeError
from asymgear.geometry.curves import Floats, dot
from asymgear.geometry.outline import Outline
from asymgear.mesher.extrusion import SolidMesh, extrude
from asymgear.mesher.mesh import Mesh
from asymgear.mesher.sector import FILLETS, Sector, gear_region
from asymgear.mesher.triangulate import triangulate
from asymgear.solver.assembly import Cholesky
from asymgear.solver.elements import first_valid_mesh
from asymgear.solver.loads import nodal_forces
from asymgear.solver.rim import both_models, rim_share
from asymgear.solver.root_stress import Loading
from asymgear.solver.stress_recovery import along_edges, at_gauss_points
from asymgear.solver.threads import one_thread

FINENESS_STEPS = (0.45, 0.7)
_RETRIES = np.array([1.0, 1.04, 1.08, 1.15, 1.25, 1.4])  # of the fineness, where an element folds
_FIRST_LAYER = 0.2  # modules, at fineness 1
_GROWTH = 0.6  # of a layer's thickness, per distance from the edge of the contact, at fineness 1
_MOST_LOADED, _MOST_OVERHUNG = 8, 4  # layers at fineness 1, which bounds the memory
_LARGE_SECTION = 3000  # nodes: a larger section gets fewer layers, for the same reason
_SLIVER = 0.01  # modules: an overhang that gets no layer of its own


@dataclass(frozen=True)
class Face:
    """A gear's face width, and the part of it that the mate loads."""

    width: float
    loaded: float


@dataclass(frozen=True, eq=False)
class FaceStress:
    """The largest stresses in the loaded tooth's fillets, from the middle of the face to its end."""

    face: Face
    positions: Floats
    """Distances from the middle of the face."""
    across: Floats
    """The principal stresses as magnitudes, over all load cases [tensile or compressive, position]."""
    mesh_error: float = math.nan
    """The FE discretization error: the peaks' larger relative change from a mesh with edges 1.6 times as long."""

    @property
    def peaks(self) -> Floats:
        return self.across.max(axis=1)

    @property
    def tensile(self) -> float:
        return float(self.peaks[0])

    @property
    def compressive(self) -> float:
        return float(self.peaks[1])


def face_stress(outline: Outline, loading: Loading, face: Face) -> FaceStress:
    """The stresses on the finer of two meshes. `loading` is that of the plane model, per unit of the whole width."""
    coarse, fine = (solve_solid(outline, loading, face, fineness) for fineness in FINENESS_STEPS)
    return replace(fine, mesh_error=float(np.max(np.abs(coarse.peaks / fine.peaks - 1))))


@one_thread()
def solve_solid(outline: Outline, loading: Loading, face: Face, fineness: float) -> FaceStress:
    """Solve the solid sector, and that of a thin rim, on one mesh each. Both have the same points on the fillets."""
    share = rim_share(outline)
    sectors = (loading.sector, loading.rim_sector) if share else (loading.sector,)
    meshes, faces, loaded = _solid_meshes(outline, sectors, face, fineness)
    solved = []
    for mesh in meshes:
        plane = nodal_forces(mesh.section, loading.cases, outline.angular_pitch)
        forces = plane[:, None, :] * (_line_weights(faces, loaded) * face.width / 2)[:, None]
        displacements = _solve(mesh, loading.material, np.stack([forces.real, forces.imag, 0 * forces.real], axis=1))
        solved.append(np.array(_principal_stresses(mesh, loading.material, displacements)))
    largest, least = both_models(solved[0], solved[1], share, axis=-2) if share else solved[0]
    across = np.array([largest.max(axis=(0, 1, 2)), -least.min(axis=(0, 1, 2))])
    return FaceStress(face, *_from_the_middle(at_gauss_points(mesh.levels.astype(complex)).real, across))


def _solid_meshes(
    outline: Outline, sectors: tuple[Sector, ...], face: Face, fineness: float
) -> tuple[list[SolidMesh], Floats, int]:
    """A mesh of each sector, and their common layers as `layer_faces` gives them.

    Where an element folds or gmsh cannot divide the prisms, the sections are meshed a little finer.
    """
    for step in fineness * _RETRIES:
        with suppress(ShapeError):
            sections = [first_valid_mesh(partial(_section, outline, sector), [step])[0] for sector in sectors]
            spare = min(1.0, math.sqrt(_LARGE_SECTION / max(len(section.nodes) for section in sections)))
            faces, loaded = layer_faces(face, outline.module, fineness * spare)
            return [extrude(gear_region(outline, sector, step), faces) for sector in sectors], faces, loaded
    raise ShapeError("the outline gives no valid mesh")


def _section(outline: Outline, sector: Sector, fineness: float) -> Mesh:
    return triangulate(gear_region(outline, sector, fineness))


def _from_the_middle(positions: Floats, stresses: Floats) -> tuple[Floats, Floats]:
    """The positions and stresses with the middle of the face put first, by an even parabola through the next two."""
    near, far = positions[:2] ** 2
    middle = (stresses[:, 0] * far - stresses[:, 1] * near) / (far - near)
    return np.concatenate([[0.0], positions]), np.column_stack([middle, stresses])


def layer_faces(face: Face, module: float, fineness: float) -> tuple[Floats, int]:
    """The heights between layers, which are thinnest at the edge of the contact, and how many layers are loaded."""

    def graded(length: float, most: int) -> Floats:
        span = math.log1p(_GROWTH * length / (_FIRST_LAYER * module))
        count = min(math.ceil(span / math.log1p(_GROWTH / fineness)), math.ceil(most * fineness))
        return length * np.expm1(np.linspace(0, span, count + 1)) / math.expm1(span)

    overhang = (face.width - face.loaded) / 2
    if overhang < _SLIVER * module:
        faces = face.width / 2 - graded(face.width / 2, _MOST_LOADED)[::-1]
        return np.maximum(faces, 0.0), len(faces) - 1
    inner = np.maximum(face.loaded / 2 - graded(face.loaded / 2, _MOST_LOADED)[::-1], 0.0)
    return np.concatenate([inner, face.loaded / 2 + graded(overhang, _MOST_OVERHUNG)[1:]]), len(inner) - 1


def _line_weights(faces: Floats, loaded: int) -> Floats:
    """The part of an even line load that each level takes, by Simpson's rule."""
    weights = np.zeros(2 * len(faces) - 1)
    for layer, thickness in enumerate(np.diff(faces)[:loaded]):
        weights[2 * layer : 2 * layer + 3] += thickness * np.array([1, 4, 1])
    return weights / weights.sum()


def _stiffness(mesh: SolidMesh, material: Material) -> csr_matrix:
    """The stiffness matrix, with its unknowns ordered by axis, then node.

    K_ij = λ G_ij + μ G_ji + μ δ_ij Σ G_kk, with G_ij = ∫ ∂v/∂x_i ∂u/∂x_j dV.
    Six scalar forms are many times quicker to assemble than one vector form.
    """
    positions = mesh.positions - mesh.positions.mean(axis=1, keepdims=True)
    basis = Basis(MeshTet2(positions, np.ascontiguousarray(mesh.tetrahedra.T)), ElementTetP2(), intorder=2)
    number = np.empty(positions.shape[1], dtype=np.intp)  # scikit-fem numbers the nodes anew
    number[mesh.tetrahedra] = basis.element_dofs.T

    def product(i: int, j: int) -> csr_matrix:
        return BilinearForm(lambda u, v, _: v.grad[i] * u.grad[j]).assemble(basis)[number][:, number]

    products = {(i, j): product(i, j) for i in range(3) for j in range(i, 3)}
    products |= {(j, i): matrix.T for (i, j), matrix in products.items() if i < j}
    first, shear_modulus = lame_parameters(material.youngs_modulus, material.poisson_ratio)
    blocks = [[first * products[i, j] + shear_modulus * products[j, i] for j in range(3)] for i in range(3)]
    for i in range(3):
        blocks[i][i] += shear_modulus * sum(products[k, k] for k in range(3))
    return bmat(blocks, format="csr")


def _solve(mesh: SolidMesh, material: Material, forces: Floats) -> Floats:
    """Displacements under nodal forces, both [case, axis, level, node].

    The clamped faces are held in their plane only. They stand for more of the same gear, which is free to
    contract along its axis.
    """
    held = np.zeros(forces.shape[1:], dtype=bool)
    held[:2] = mesh.section.held.T[:, None, :]
    held[2, 0] = True
    free = np.flatnonzero(~held.ravel())
    solver = Cholesky(triu(_stiffness(mesh, material)[free][:, free], format="csc"))
    displacements = np.zeros((len(forces), held.size))
    displacements[:, free] = solver.solve(forces.reshape(len(forces), -1)[:, free])
    return displacements.reshape(forces.shape)


def _principal_stresses(mesh: SolidMesh, material: Material, displacements: Floats) -> tuple[Floats, Floats]:
    """Both principal stresses of the free surface [case, fillet, point, position], from the strains in it."""
    chains = np.array([mesh.section.boundaries[name] for name in FILLETS])
    tangent = along_edges(mesh.section.nodes[chains])[..., None]
    length, thickness = np.abs(tangent), along_edges(mesh.levels.astype(complex)).real

    def slopes(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The derivatives of values [case, level, node] along the fillet and across the face."""
        grid = np.moveaxis(values[..., chains], 1, -2)  # [case, fillet, level, node]
        along = at_gauss_points(along_edges(grid).swapaxes(-1, -2))
        return along / length, along_edges(at_gauss_points(grid).swapaxes(-1, -2)) / thickness

    plane_along, plane_across = slopes(displacements[:, 0] + 1j * displacements[:, 1])
    axial_along, axial_strain = slopes(displacements[:, 2])
    strain, shear = dot(tangent / length, plane_along), dot(tangent / length, plane_across) + axial_along
    modulus, ratio = material.youngs_modulus, material.poisson_ratio
    mean = modulus / (1 - ratio) * (strain + axial_strain) / 2
    radius = modulus / (1 + ratio) * np.hypot(strain - axial_strain, shear) / 2
    return mean + radius, mean - radius
