"""The fillet as a table of points, and how far it may lie from them."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from asymgear.export.cad.gear_data import GearData
from asymgear.geometry.curves import Chain, Floats, Points, as_xy, turn
from asymgear.geometry.interference import swept_boundary
from asymgear.geometry.manufacturing.limits import at_worst
from asymgear.optimizer.form_deviation import FORM_ERROR
from asymgear.pipeline.limits import tip_gap_of

COUNT = 25
"""The number of points in the table."""
_BETWEEN = 16  # samples from one point to the next
_CHORD = 2e-6  # modules


@dataclass(frozen=True, eq=False)
class FilletBand:
    """The points run from the drive flank to the coast flank, in the frame of `space_frame`. Lengths are in mm."""

    points: Points
    normals: Points
    """Unit vectors toward the tooth space."""
    into_metal: float | None = None
    """How far the surface may lie in the metal; None for an exact gear."""
    into_space: Floats | None = None
    """How far it may stand into the space at each point, and in proportion between them; None for an exact gear."""
    interference: float = 0.0
    """How deep a mate's tip cuts into the fillet itself at the worst tolerances."""


def space_frame(data: GearData) -> complex:
    """The factor that turns the outline so that +Y halves the tooth space on the reference circle."""
    return complex(turn(math.pi / 2 - data.gear.space_middle(data.reference.pitch_radius)))


def fillet_band(data: GearData) -> FilletBand:
    """The fillet's points with their tolerance.

    To either side it is the form deviation whose stress rise a search reports. Toward the space it is also no more
    than the distance to what a mate's tip sweeps at the worst tolerances, anywhere between a point's two neighbours.
    """
    outline, frame = data.outline, space_frame(data)
    samples, tangents = _spread(outline.fillet, (COUNT - 1) * _BETWEEN + 1)
    points, normals = frame * samples[::_BETWEEN], -1j * data.gear.sign * frame * tangents[::_BETWEEN]
    if data.tolerances is None:
        return FilletBand(points, normals)
    deviation, gap = FORM_ERROR * outline.module, tip_gap_of(data.model, outline)
    if gap is None or gap < 0:
        return FilletBand(points, normals, deviation, np.zeros(COUNT), -(gap or 0.0))
    chord = _CHORD * outline.module
    swept = swept_boundary(at_worst(data.pair, data.model.mesh.design.pair), data.model.member, chord)
    gaps = shapely.distance(shapely.LineString(as_xy(swept)), shapely.points(as_xy(samples))) - chord
    least = [gaps[max(k - 1, 0) * _BETWEEN : (k + 1) * _BETWEEN + 1].min() for k in range(COUNT)]
    return FilletBand(points, normals, deviation, np.clip(least, 0.0, deviation))


def _spread(chain: Chain, count: int) -> tuple[Points, Points]:
    """Points of a chain and its tangents there, spaced half by length and half by the angle through which it turns."""
    t = np.linspace(0, 1, 401)
    lengths = np.concatenate([np.abs(np.diff(curve.at(t))) for curve in chain])
    turning = np.concatenate([np.abs(np.diff(np.unwrap(np.angle(curve.tangent(t))))) for curve in chain])
    share = np.append(0.0, np.cumsum(lengths / lengths.sum() + turning / turning.sum()))
    places = np.interp(np.linspace(0, share[-1], count), share, np.linspace(0, len(chain), len(share)))
    owners = np.minimum(places.astype(int), len(chain) - 1)
    parts = [(curve, places[owners == index] - index) for index, curve in enumerate(chain)]
    return np.concatenate([c.at(own) for c, own in parts]), np.concatenate([c.tangent(own) for c, own in parts])
