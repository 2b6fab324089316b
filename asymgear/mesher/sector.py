"""The part of a gear that is modelled: a sector about the loaded tooth, or all of a gear with few teeth."""

import cmath
import math
from dataclasses import dataclass, replace

import numpy as np

from asymgear.design.settings import BoreSupport
from asymgear.errors import ShapeError
from asymgear.geometry.curves import Arc, Chain, Curve, Floats, Points, Segment, turn
from asymgear.geometry.outline import Outline
from asymgear.mesher.mesh import Boundary, Hold, Region
from asymgear.mesher.spacing import Spacing, place_nodes

FILLETS = ("fillet 0", "fillet -1")
"""The boundaries at the foot of the loaded tooth's drive and coast flanks. One is the other turned by a
pitch, node for node. Tooth k, counted counter-clockwise, is the boundary `tooth_name(k)`."""

BODY_DEPTH = 4.0
"""How deep a solid body is modelled under the root, in modules."""
_LEAST_EDGES = 26  # on a fillet
HUB = 0.3
"""The least that is clamped at the centre of a small solid gear, as a share of the root radius."""
_LONGEST_FREE_ARC = math.radians(225)  # of the bore of a whole gear: five pitches of eight, where sectors end


def tooth_name(index: int) -> str:
    return f"tooth {index}"


@dataclass(frozen=True)
class Sector:
    """Which part is modelled, and how it is held."""

    teeth: int = 3
    """The number of teeth, which is odd."""
    bore_support: BoreSupport | None = None
    """How the bore, or the outside of a ring, is held. None models the body as solid, whatever its bore."""


def is_whole(outline: Outline, sector: Sector) -> bool:
    """True where the sector would leave out no more than three teeth, so that the whole gear is modelled."""
    return outline.teeth <= sector.teeth + 3


def solid_depth(outline: Outline) -> float:
    """How far under the root circle the model of a solid body is clamped, in mm."""
    depth = BODY_DEPTH * outline.module
    return depth if outline.internal else min(depth, (1 - HUB) * outline.root_radius)


def _back_radius(outline: Outline) -> float:
    """The radius of the model's boundary opposite the teeth."""
    if outline.rim is not None and outline.rim <= 0:
        raise ShapeError("the fillet cuts through the rim")
    return outline.body_radius or outline.root_radius + solid_depth(outline) * (1 if outline.internal else -1)


def _spacings(outline: Outline, fineness: float) -> tuple[Points, Spacing]:
    """The nodes of the fillet, and the spacing of everything else, graded away from the two fillets."""
    unit = outline.module / fineness
    edge = min(0.06 * unit, sum(curve.length for curve in outline.fillet) / (_LEAST_EDGES * fineness))
    ends = np.array([outline.fillet[0].start, outline.fillet[-1].end])

    def near_ends(points: Points) -> Floats:
        """The curvature jumps where the fillet meets the flank, and the stress climbs steeply from there."""
        return edge / 2 + 0.15 / fineness * np.abs(points[:, None] - ends).min(axis=1)

    fillet = place_nodes(outline.fillet, Spacing(edge, 0.14 / fineness, 1e-4 * unit, near_ends))
    both = np.concatenate([fillet[1::2], fillet[1::2] * turn(-outline.angular_pitch)])
    sizes = np.tile(np.abs(np.diff(fillet[::2])), 2)
    largest = min(unit, 1.5 * (outline.rim or math.inf) / fineness)

    def nearby(points: Points) -> Floats:
        return np.min(sizes + 0.4 / fineness * np.abs(points[:, None] - both), axis=1)

    return fillet, Spacing(largest, 0.6 / fineness, 0.03 * unit, nearby)


def _halves(outline: Outline) -> tuple[Chain, Chain]:
    """The fillet up to its deepest point, and from there on."""
    index, t = outline.root
    split = outline.fillet[index]
    if isinstance(split, Arc) and split.center == 0:
        t = 0.5
    before = outline.fillet[:index] + ((split.between(0.0, t),) if t > 1e-6 else ())
    after = ((split.between(t, 1.0),) if t < 1 - 1e-6 else ()) + outline.fillet[index + 1 :]
    return before, after


def _partly_free(radius: float, span: float, spacing: Spacing) -> tuple[Boundary, ...]:
    """A circle that is free over the angle `span` about +Y, and clamped elsewhere.

    The stress has no bound where the two meet, so the edges shrink toward there.
    """
    free = Arc(0j, radius, (math.pi - span) / 2, span)
    held = Arc(0j, radius, (math.pi + span) / 2, 2 * math.pi - span)

    def nearby(points: Points) -> Floats:
        to_ends = spacing.turning * np.abs(points[:, None] - np.array([free.start, free.end])).min(axis=1)
        return to_ends if spacing.nearby is None else np.minimum(to_ends, spacing.nearby(points))

    graded = replace(spacing, smallest=spacing.smallest / 10, nearby=nearby)
    return Boundary("back", place_nodes((free,), graded)), Boundary("held", place_nodes((held,), graded), Hold.CLAMPED)


def gear_region(outline: Outline, sector: Sector, fineness: float = 1.0) -> Region:
    """The region to mesh, with edges that shrink as 1 / `fineness`.

    The cuts are clamped, and so is the back, unless it is a free bore. A whole gear has no cuts, so there a free
    bore is free only under the sector's teeth, and the rest of it is clamped.
    """
    if sector.bore_support is None:
        outline = replace(outline, body_radius=None)
    free = sector.bore_support is BoreSupport.FREE
    fillet, spacing = _spacings(outline, fineness)
    pitch, back = outline.angular_pitch, _back_radius(outline)

    def placed(name: str, chain: Chain, pitches: int = 0, hold: Hold = Hold.FREE) -> Boundary:
        return Boundary(name, place_nodes(tuple(c.turned(pitches * pitch) for c in chain), spacing), hold)

    def teeth(indices: range) -> list[Boundary]:
        """Each tooth and the fillet after it."""
        run = []
        for k in indices:
            name = f"fillet {k}"
            run.append(placed(tooth_name(k), outline.tooth, k))
            run.append(Boundary(name, fillet * turn(k * pitch)) if name in FILLETS else placed(name, outline.fillet, k))
        return run

    if is_whole(outline, sector):
        rim = tuple(teeth(range(-(outline.teeth // 2), outline.teeth - outline.teeth // 2)))
        if free:
            circle = _partly_free(back, min(sector.teeth * pitch, _LONGEST_FREE_ARC), spacing)
        else:
            circle = (placed("back", (Arc(0j, back, 0.0, 2 * math.pi),), hold=Hold.CLAMPED),)
        return Region((circle, rim) if outline.internal else (rim, circle))

    each_side = sector.teeth // 2
    before, after = _halves(outline)
    run = [placed("first half", after, -each_side - 1)] if after else []
    run += [*teeth(range(-each_side, each_side)), placed(tooth_name(each_side), outline.tooth, each_side)]
    run += [placed("last half", before, each_side)] if before else []
    first, last = complex(run[0].points[0]), complex(run[-1].points[-1])
    arc: Curve = Arc(0j, back, cmath.phase(last), -(2 * each_side + 1) * pitch)
    run += [
        placed("last cut", (Segment(last, arc.start),), hold=Hold.CLAMPED),
        placed("back", (arc,), hold=Hold.FREE if free else Hold.CLAMPED),
        placed("first cut", (Segment(arc.end, first),), hold=Hold.CLAMPED),
    ]
    return Region((tuple(run),))
