"""The curve of the calmest curvature that passes points within their noise. Lengths are in modules.

The curve is a fine polygon, given by its turn at each node. Its curvature is taken to drift along it at
random, faster where it is high, and to jump at a few places, as where an arc meets a line. Circles and lines
cost nothing, so that smoothing does not flatten a fillet.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from asymgear.geometry.curves import Floats, Points, dot, turn
from asymgear.studies.outline_import.evidence import estimate
from asymgear.studies.outline_import.trace import turns

_CELL, _CELL_TURN = 0.02, 0.03  # the most length and turn between nodes
_ROUNDS = 4
_JUMP, _JUMP_COST = 2.0, 4.0  # a likely jump of the curvature, and minus the logarithm of its odds at a node
_CORNER, _CORNER_COST = 0.3, 9.0  # the same for a corner, in radians
_LEAST_CORNER = 0.1  # radians


@dataclass(frozen=True, eq=False)
class Faired:
    nodes: Points
    corners: NDArray[np.intp]
    """The indices of the points at which the curve has a corner, the sharpest first."""


def fair(points: Points, noise: Floats) -> Faired:
    """Gauss-Newton steps from the polygon of the points, each of which has its own node and standard deviation."""
    bends = np.pad(np.abs(turns(points)), 1)
    cells = np.ceil(np.maximum(np.abs(np.diff(points)) / _CELL, (bends[1:] + bends[:-1]) / 2 / _CELL_TURN))
    own = np.append(0, np.cumsum(np.clip(cells, 2, 24).astype(np.intp)))
    faired = Faired(np.interp(np.arange(own[-1] + 1), own, points), np.array([], dtype=np.intp))
    for step in range(_ROUNDS):
        faired = _improved(faired, own, points, noise, graded=step > 0)
    return faired


def _tangents(nodes: Points) -> Points:
    chords = np.diff(nodes) / np.abs(np.diff(nodes))
    return np.append(chords * turn(-np.append(0.0, turns(nodes)) / 2), chords[-1])


def _tail_sums(matrix: Floats) -> Floats:
    return np.cumsum(matrix[:, ::-1], axis=1)[:, ::-1]


def _drift(faired: Faired, own: NDArray[np.intp], widths: Floats) -> Floats:
    """The variance of the curvature's drift per length, (1 + |κ|)³, which treats small and large fillets alike."""
    bends = np.abs(turns(faired.nodes))
    bends[own[faired.corners] - 1] = 0.0
    return (1 + bends / widths) ** 3


def _least_corners(points: Points) -> Floats:
    """A turn no greater than those beside it is a bend that the points are too far apart to show."""
    beside = np.pad(np.abs(turns(points)), 1)
    return np.maximum(np.minimum(beside[2:], beside[:-2]), _LEAST_CORNER)


def _improved(faired: Faired, own: NDArray[np.intp], points: Points, noise: Floats, graded: bool) -> Faired:
    nodes = faired.nodes
    lengths, tangents = np.abs(np.diff(nodes)), _tangents(nodes)[own]
    widths = (lengths[1:] + lengths[:-1]) / 2
    # Turning the curve past node j about that node moves point i along its normal by t_i · (c_i - c_j).
    lever = dot(tangents[:, None], nodes[own, None] - nodes[:-1]) * (own[:, None] > np.arange(len(lengths)))
    lever /= noise[:, None]
    data = dot(1j * tangents, points - nodes[own]) / noise + lever[:, 1:] @ turns(nodes)
    jumps = _tail_sums(lever[:, 1:] * widths)
    fixed = np.column_stack([dot(tangents, tangents[0]) / noise, lever[:, 0], jumps[:, 0]])
    drift = np.sqrt(widths * (_drift(faired, own, widths) if graded else 1.0))
    sudden = np.hstack([_JUMP * jumps, _CORNER * lever[:, own[1:-1]]])
    costs = np.repeat([_JUMP_COST, _CORNER_COST], [len(widths), len(own) - 2])
    found = estimate(data, fixed, jumps * drift, sudden, costs)
    slight = _CORNER * np.abs(found.sudden[len(widths) :]) < _least_corners(points)
    if found.sudden[len(widths) :][slight].any():
        costs[len(widths) :][slight] = np.inf
        found = estimate(data, fixed, jumps * drift, sudden, costs)

    shift, rotation, curvature = found.fixed
    corners = _CORNER * found.sudden[len(widths) :]
    bends = widths * (curvature + np.cumsum(drift * found.smooth + _JUMP * found.sudden[: len(widths)]))
    bends[own[1:-1] - 1] += corners
    headings = turn(np.angle(nodes[1] - nodes[0]) + rotation + np.append(0.0, np.cumsum(bends)))
    start = nodes[0] + 1j * tangents[0] * shift
    sharpest = np.argsort(-np.abs(corners))[: np.count_nonzero(corners)]
    return Faired(_slid(start, headings, lengths, own, points), 1 + sharpest)


def _slid(start: complex, headings: Points, lengths: Floats, own: NDArray[np.intp], points: Points) -> Points:
    """The polygon, with the cells between each two points stretched so that each point lies abreast of its node."""
    nodes = start + np.append(0, np.cumsum(lengths * headings))
    spans, tangents = np.diff(nodes[own]), _tangents(nodes)[own]
    stretch, here = np.ones(len(spans)), start
    for k, span in enumerate(spans):
        stretch[k] = min(max(dot(tangents[k + 1], points[k + 1] - here) / dot(tangents[k + 1], span), 0.5), 2.0)
        here += stretch[k] * span
    return start + np.append(0, np.cumsum(lengths * np.repeat(stretch, np.diff(own)) * headings))
