"""The six-node triangle: its shape functions, and the test that a curved edge has not folded it."""

from collections.abc import Callable, Iterable
from contextlib import suppress

import numpy as np

from asymgear.design.settings import Material
from asymgear.errors import ShapeError
from asymgear.geometry.curves import Floats, Points, cross
from asymgear.mesher.mesh import Mesh

GAUSS_POINTS = np.array([[1 / 6, 1 / 6], [2 / 3, 1 / 6], [1 / 6, 2 / 3]])
GAUSS_WEIGHT = 1 / 6
NODE_POINTS = np.array([[0, 0], [1, 0], [0, 1], [0.5, 0], [0.5, 0.5], [0, 0.5]])
_LEAST_JACOBIAN = 0.1  # at a Gauss point, over the element's mean


def reference_slopes(points: Floats) -> Floats:
    """∂N/∂ξ and ∂N/∂η of the six shape functions, indexed [direction, point, node]."""
    xi, eta = points.T
    rest, zero = 1 - xi - eta, np.zeros_like(xi)
    by_xi = [1 - 4 * rest, 4 * xi - 1, zero, 4 * (rest - xi), 4 * eta, -4 * eta]
    by_eta = [1 - 4 * rest, zero, 4 * eta - 1, -4 * xi, 4 * xi, 4 * (rest - eta)]
    return np.array([by_xi, by_eta]).transpose(0, 2, 1)


GAUSS_SLOPES = reference_slopes(GAUSS_POINTS)


def shape_gradients(elements: Points, slopes: Floats = GAUSS_SLOPES) -> tuple[Points, Floats]:
    """∂N/∂x + i ∂N/∂y as [element, point, node], and the Jacobian determinant as [element, point]."""
    local = elements - elements[:, :1]
    along_xi, along_eta = local @ slopes[0].T, local @ slopes[1].T
    determinant = cross(along_xi, along_eta)
    scale = 1j / determinant
    return (scale * along_xi)[..., None] * slopes[1] - (scale * along_eta)[..., None] * slopes[0], determinant


def gradient_products(gradients: Points, determinant: Floats) -> Floats:
    """∫ ∂N_a/∂x_i ∂N_b/∂x_j dA as [element, 2a + i, 2b + j]. Stiffness is linear in these."""
    rows = np.multiply(gradients, np.sqrt(GAUSS_WEIGHT * determinant)[..., None], order="C").view(np.float64)
    return np.ascontiguousarray(rows.transpose(0, 2, 1)) @ rows


def lame(material: Material) -> tuple[float, float]:
    """Lamé's constants λ and μ of plane stress."""
    modulus, ratio = material.youngs_modulus, material.poisson_ratio
    return modulus * ratio / (1 - ratio**2), modulus / (2 * (1 + ratio))


def tractions(by_x: Points, by_y: Points, material: Material) -> tuple[Points, Points]:
    """Hooke's law: from ∂u/∂x and ∂u/∂y to σ_xx + i σ_xy and σ_xy + i σ_yy."""
    first, shear_modulus = lame(material)
    pressure, shear = first * (by_x.real + by_y.imag), shear_modulus * (by_x.imag + by_y.real)
    return pressure + 2 * shear_modulus * by_x.real + 1j * shear, shear + 1j * (
        pressure + 2 * shear_modulus * by_y.imag
    )


def first_valid_mesh(mesh_at: Callable[[float], Mesh], steps: Iterable[float]) -> tuple[Mesh, float]:
    """The first mesh with no element folded or nearly so, and its fineness. Raises ShapeError if there is none."""
    for fineness in steps:
        with suppress(ShapeError):
            mesh = mesh_at(fineness)
            determinant = shape_gradients(mesh.nodes[mesh.triangles])[1]
            if (determinant > _LEAST_JACOBIAN * abs(determinant).mean(axis=1, keepdims=True)).all():
                return mesh, fineness
    raise ShapeError("the outline gives no valid mesh")
