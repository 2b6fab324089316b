"""How far a gear's teeth give way along the line of action, from unit loads on one factorization.

The displacement under a point load has no finite value, and a real contact strip is narrower than an element.
So the model carries a Hertzian strip of fixed width, which the mesh resolves, and the half-space solution
leads from that width to the real one. A wide tooth cannot contract along its axis, so this is plane strain.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.polynomial import Chebyshev
from scipy.sparse import triu

from asymgear.design.settings import BoreSupport, Material
from asymgear.geometry.curves import Floats, Points, arc_lengths, as_xy
from asymgear.geometry.flank import Side
from asymgear.geometry.gear import Gear
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Contact, Member, Pair
from asymgear.mesher.mesh import Mesh, Region
from asymgear.mesher.sector import FILLETS, Sector, gear_region, tooth_name
from asymgear.mesher.spacing import Spacing, place_nodes
from asymgear.mesher.triangulate import triangulate
from asymgear.solver.assembly import Cholesky, stiffness_matrix
from asymgear.solver.elements import first_valid_mesh
from asymgear.solver.loads import LoadCase, PointLoad, locate, nodal_forces
from asymgear.solver.rim import rim_sector, rim_share
from asymgear.solver.stress_recovery import edge_shapes, edges
from asymgear.solver.threads import one_thread

STRIP = 0.18
"""Half the width of the model's strip, in modules."""
_FINENESS_STEPS = (0.4, 0.6, 0.8, 1.3, 2.1)  # away from the loaded tooth: the first that gives a valid mesh is taken
_LEAST_TEETH = 7
_STRIP_ANGLES = np.pi * np.arange(1, 32) / 32  # Gauss points for an elliptical pressure
_OWN_SAMPLES, _OWN_DEGREE, _NEIGHBOUR_SAMPLES = 8, 5, 3


@dataclass(frozen=True, eq=False)
class FlankCompliance:
    """Displacement per line load, in mm per N/mm, as functions of this gear's roll length."""

    own: Chebyshev
    """The mean displacement under the model's strip, weighted by its pressure."""
    neighbours: tuple[Chebyshev, ...]
    """The cross compliance of contacts 1, 2, ... base pitches apart, by the roll length of the one nearer the root."""
    strip: float
    material: Material

    def at(self, rolls: Floats, half_widths: Floats) -> Floats:
        """The compliance at the middle of real contact strips: c = c_model + 2 (1 - ν²) / (π E) (ln(a / b) + 1/4)."""
        local = 2 / (math.pi * plane_strain(self.material).youngs_modulus)
        return self.own(rolls) + local * (np.log(self.strip / half_widths) + 0.25)


def plane_strain(material: Material) -> Material:
    """The material that behaves in plane stress as this one does in plane strain."""
    ratio = material.poisson_ratio
    return Material(material.youngs_modulus / (1 - ratio**2), ratio / (1 - ratio))


def neighbour(gear: Gear, side: Side, pitches: int) -> int:
    """The tooth whose contact is this many base pitches of roll length further along the line of action."""
    return -gear.flanks[side].unwind * pitches


def strip_forces(mesh: Mesh, boundary: str, load: PointLoad, half_width: float) -> Points:
    """Nodal forces of the load, spread along the boundary as an elliptical pressure."""
    chain = mesh.boundaries[boundary]
    lengths = np.zeros(len(mesh.nodes))
    lengths[chain] = arc_lengths(mesh.nodes[chain])
    nodes, shapes = locate(mesh, boundary, load.point)
    along = lengths[nodes] @ shapes + half_width * np.cos(_STRIP_ANGLES)
    place = np.interp(along, lengths[chain], np.arange(len(chain)) / 2)  # counted in edges
    edge, weights = np.minimum(place.astype(int), len(chain) // 2 - 1), np.sin(_STRIP_ANGLES) ** 2
    parts = edge_shapes(2 * (place - edge) - 1) * weights[:, None] / weights.sum()
    forces = np.zeros(len(mesh.nodes), dtype=complex)
    np.add.at(forces, edges(chain)[edge], load.force * parts)
    return forces


class _Factorized:
    """One mesh with its stiffness factorized, in plane strain."""

    def __init__(self, mesh: Mesh, material: Material) -> None:
        self._mesh, self._free = mesh, np.flatnonzero(~mesh.held.ravel())
        stiffness = stiffness_matrix(mesh.nodes, mesh.triangles, plane_strain(material))
        self._solver = Cholesky(triu(stiffness[self._free][:, self._free], format="csc"))

    def half_solve(self, forces_on: Callable[[Mesh], Points]) -> Floats:
        """Rows whose dot products are the compliances between the nodal forces [case, node] on this mesh."""
        forces = forces_on(self._mesh)
        return self._solver.half_solve(as_xy(forces).reshape(len(forces), -1)[:, self._free])


class ToothModel:
    """One gear's sector, factorized. With a thin rim, its compliance is (1 - w) solid + w rim."""

    @one_thread()
    def __init__(
        self,
        pair: Pair,
        member: Member,
        outline: Outline,
        material: Material,
        support: BoreSupport,
        strip: float = STRIP,
    ) -> None:
        self._pair, self._member, self._material = pair, member, material
        self._gear, self._strip = pair.gears[member], strip * pair.module
        each_side = max(math.ceil(pair.contact_ratio(side)) for side in Side) - 1
        solid, share = Sector(max(_LEAST_TEETH, 2 * each_side + 3)), rim_share(outline)
        self._models = [
            (weight, _Factorized(_mesh(outline, sector, self._strip), material))
            for weight, sector in ((1 - share, solid), (share, rim_sector(solid, support)))
            if weight
        ]

    @one_thread()
    def compliance(self, side: Side) -> FlankCompliance:
        contact = self._pair.contact(self._member, side)
        distances = range(1, math.ceil(self._pair.contact_ratio(side) - 1e-9))
        neighbours = tuple(self._between(side, contact, pitches) for pitches in distances)
        return FlankCompliance(self._own(side, contact), neighbours, self._strip, self._material)

    def _own(self, side: Side, contact: Contact) -> Chebyshev:
        """The loaded tooth's own compliance, sampled up to where the strip reaches the end of the flank."""
        gear = self._gear
        last = math.sqrt(gear.tip_roll(side) ** 2 - 2 * gear.sign * gear.flanks[side].base_radius * self._strip)
        rolls = _samples(contact.lowest, last, _OWN_SAMPLES)
        loads = [self._unit(side, roll) for roll in rolls]
        rows = self._half_solve(
            lambda mesh: np.array([strip_forces(mesh, tooth_name(0), each, self._strip) for each in loads])
        )
        return Chebyshev.fit(rolls, (rows**2).sum(axis=1), _OWN_DEGREE)

    def _between(self, side: Side, contact: Contact, pitches: int) -> Chebyshev:
        gear = self._gear
        step, tooth = gear.sign * pitches * gear.base_pitch(side), neighbour(gear, side, gear.sign * pitches)
        rolls = _samples(contact.lowest, contact.highest - step, _NEIGHBOUR_SAMPLES)
        loads = [self._unit(side, roll) for roll in rolls] + [self._unit(side, roll + step, tooth) for roll in rolls]
        cases = [LoadCase(side, (load,)) for load in loads]
        lower, upper = np.split(self._half_solve(lambda mesh: nodal_forces(mesh, cases, gear.angular_pitch)), 2)
        return Chebyshev.fit(rolls, (lower * upper).sum(axis=1), _NEIGHBOUR_SAMPLES - 1)

    def _unit(self, side: Side, roll: float, tooth: int = 0) -> PointLoad:
        gear = self._gear
        return PointLoad(complex(gear.flanks[side].point(roll)), -gear.outward_normal(side, roll), tooth)

    def _half_solve(self, forces_on: Callable[[Mesh], Points]) -> Floats:
        """Rows whose dot products are the weighted sums of the models' compliances."""
        return np.hstack([math.sqrt(weight) * model.half_solve(forces_on) for weight, model in self._models])


def _samples(first: float, last: float, count: int) -> Floats:
    return first + (last - first) * (1 - np.cos(np.linspace(0, np.pi, count))) / 2


def _mesh(outline: Outline, sector: Sector, strip: float) -> Mesh:
    return first_valid_mesh(lambda fineness: _graded_mesh(outline, sector, strip, fineness), _FINENESS_STEPS)[0]


def _graded_mesh(outline: Outline, sector: Sector, strip: float, fineness: float) -> Mesh:
    """A mesh that is fine on the loaded tooth, whose boundary includes both fillets so that a strip fits on it."""
    name, edge = tooth_name(0), 0.8 * strip
    fine = place_nodes(outline.tooth, Spacing(edge, 0.5, edge / 4))
    loops = gear_region(outline, sector, fineness).loops
    mesh = triangulate(
        Region(tuple(tuple(replace(b, points=fine) if b.name == name else b for b in loop) for loop in loops))
    )
    after, before = (mesh.boundaries[fillet] for fillet in FILLETS)
    chain = np.concatenate([before[:-1], mesh.boundaries[name], after[1:]])
    return replace(mesh, boundaries={**mesh.boundaries, name: chain})
