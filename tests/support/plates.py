"""Flat plates with known answers."""

from dataclasses import dataclass

import numpy as np

from asymgear.design.settings import Material, Method, SearchSettings
from asymgear.geometry.beams import Beams
from asymgear.geometry.curves import Arc, Curve, Segment
from asymgear.mesher.mesh import Boundary, Hold, Region
from asymgear.mesher.spacing import Spacing, place_nodes
from asymgear.mesher.triangulate import triangulate
from asymgear.optimizer import search
from asymgear.optimizer.constraints import concave, no_reentrant_corner
from asymgear.optimizer.problem import ShapeProblem, ShapeSpace
from asymgear.optimizer.state import Phase
from asymgear.solver.criteria import StressCriterion
from asymgear.solver.elasticity import solve
from asymgear.solver.stress_recovery import at_gauss_points, edge_shapes, edge_slopes, edges, surface_stress

STEEL = Material(210000.0, 0.3)


def traction_forces(mesh, boundary, traction):
    """Nodal forces of a traction given by position and by the unit normal to the right of the boundary."""
    xi, weights = np.polynomial.legendre.leggauss(4)
    nodes = edges(mesh.boundaries[boundary])
    points, tangents = mesh.nodes[nodes] @ edge_shapes(xi).T, mesh.nodes[nodes] @ edge_slopes(xi).T
    per_point = traction(points, -1j * tangents / np.abs(tangents)) * np.abs(tangents) * weights
    forces = np.zeros(len(mesh.nodes), dtype=complex)
    np.add.at(forces, nodes, per_point @ edge_shapes(xi))
    return forces


@dataclass(frozen=True)
class QuarterEllipse(Curve):
    a: float
    b: float

    def at(self, t):
        angle = np.pi / 2 * np.asarray(t, dtype=float)
        return self.a * np.cos(angle) + 1j * self.b * np.sin(angle)


def quarter_ring(inner, outer, size, growth):
    """Between two quarter ellipses, on rollers along both axes; edges are `size` long on the hole."""
    hole = inner.at(np.linspace(0, 1, 400))
    spacing = Spacing(1e3, size * 2, 1e-4, lambda p: size + growth * np.abs(p[:, None] - hole).min(axis=1))
    sides = [
        ("x axis", Segment(inner.start, outer.start), Hold.Y),
        ("outside", outer, Hold.FREE),
        ("y axis", Segment(outer.end, inner.end), Hold.X),
        ("hole", inner.between(1.0, 0.0), Hold.FREE),
    ]
    return Region((tuple(Boundary(name, place_nodes((curve,), spacing), hold) for name, curve, hold in sides),))


def kirsch_traction(points, normals):
    """Around a hole of radius 1 under remote tension 1 along x, on a circle about the hole."""
    inverse, angle = np.abs(points) ** -2.0, np.angle(points)
    radial = (1 - inverse) / 2 + (1 - 4 * inverse + 3 * inverse**2) * np.cos(2 * angle) / 2
    shear = -(1 + 2 * inverse - 3 * inverse**2) * np.sin(2 * angle) / 2
    return (radial + 1j * shear) * normals


def edge_stress(mesh, forces, name):
    chain = mesh.boundaries[name]
    displacements = solve(mesh, STEEL, forces)[0]
    return at_gauss_points(mesh.nodes[chain]), surface_stress(mesh.nodes[chain], displacements[chain], 210000.0)


def kirsch(size):
    mesh = triangulate(quarter_ring(QuarterEllipse(1, 1), QuarterEllipse(4, 4), size, 2 * size))
    return edge_stress(mesh, traction_forces(mesh, "outside", kirsch_traction)[None], "hole")


def order_of_convergence():
    """Of the stress along Kirsch's hole, fitted over four meshes."""
    sizes, errors = [0.2, 0.1, 0.05, 0.025], []
    for size in sizes:
        points, stress = kirsch(size)
        errors.append(np.sqrt(np.mean((stress - (1 - 2 * np.cos(2 * np.angle(points)))) ** 2)))
    return np.polyfit(np.log(sizes), np.log(errors), 1)[0]


def nafems_le1():
    """The last point of the inner edge, which is next to (2, 0), and its stress."""
    mesh = triangulate(quarter_ring(QuarterEllipse(2, 1), QuarterEllipse(3.25, 2.75), 0.025, 0.25))
    points, stress = edge_stress(mesh, traction_forces(mesh, "outside", lambda _, normals: 10 * normals)[None], "hole")
    return points[-1], stress[-1]


def plate_with_hole(half, edges=40):
    """A wide disc under stresses 1 along x and 2 along y. Its load is balanced, so the small clamp bears none."""
    upper = half.at(np.linspace(0, 1, 2 * edges + 1))
    spacing = Spacing(20.0, 1.0, 1.0)
    rim, clamp = Arc(0j, 80.0, 0.0, 2 * np.pi - 0.01), Arc(0j, 80.0, -0.01, 0.01)
    outer = (
        Boundary("rim", place_nodes((rim,), spacing)),
        Boundary("clamp", place_nodes((clamp,), spacing), Hold.CLAMPED),
    )
    mesh = triangulate(Region((outer, (Boundary("upper", upper), Boundary("lower", -upper)))))
    return mesh, traction_forces(mesh, "rim", lambda _, normals: normals.real + 2j * normals.imag)[None]


def optimized_hole():
    """The circle's peak stress, then the peak stress and the axis ratio of the hole that the search makes of it."""
    beams, circle = Beams(0j, 0.0, np.pi, 19), np.ones(19)
    limits = concave(beams, 1.0), no_reentrant_corner(beams, circle, np.array([1j, -1j]))
    space = ShapeSpace(beams, circle, limits, scale=2.5)
    problem = ShapeProblem(
        space, plate_with_hole, {"upper": 1, "lower": -1}, STEEL, StressCriterion.TENSILE, np.full(3, 5.0), False
    )
    before = edge_stress(*plate_with_hole(space.curve(circle)), "upper")[1].max()

    settings = SearchSettings(Method.GRADIENT)
    state = search.begin(problem, settings)
    while state.phase is not Phase.DONE:
        state = search.advance(problem, settings, state)

    hole = space.curve(np.array(state.inverse_radii))
    return before, edge_stress(*plate_with_hole(hole, 120), "upper")[1].max(), abs(hole.at(0.5))
