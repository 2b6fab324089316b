"""The part of an outline that is exported: the whole gear, one tooth or one tooth space."""

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from asymgear.export.cad.options import Part
from asymgear.geometry.curves import Arc, Chain, Curve, Points, Segment, polyline, turn
from asymgear.geometry.fitting import CubicSpline, FitTolerance, bulged
from asymgear.geometry.outline import Outline

RING_RIM = 4.0
"""The rim that a ring is drawn with where its design has none, in modules."""
OVERRUN = 0.25
"""How far a tooth space reaches past the tip circle, so that it cuts cleanly through a blank, in modules."""
_TOUCHING = 1e-9  # modules

Fitter = Callable[[Chain, FitTolerance], Chain]


@dataclass(frozen=True)
class Profile:
    """A chain of working curves that is repeated around the axis, or closed by plain lines and arcs, or left open."""

    module: float
    period: Chain
    repeats: int = 1
    closure: Chain = ()
    circle: float | None = None
    """The radius of the bore, or of the outside of a ring."""

    @property
    def closed(self) -> bool:
        return self.repeats > 1 or bool(self.closure)

    def points(self, tolerance: float) -> Points:
        """Points of the working curves within `tolerance` modules. No point comes twice."""
        points = polyline(self.period, tolerance * self.module)
        return points if self.repeats == 1 else np.outer(turn(self._angles), points[:-1]).ravel()

    def fitted(self, fit: Fitter, tolerance: float) -> Chain:
        """The whole profile, fitted within `tolerance` modules. One period is fitted and turned, so all teeth match."""
        period = fit(self.period, FitTolerance(tolerance, self.module))
        chain = [curve.turned(angle) if angle else curve for angle in self._angles.tolist() for curve in period]
        chain += self.closure
        for index in range(0 if self.closed else 1, len(chain)):
            joint = chain[index - 1].end
            if abs(chain[index].start - joint) > _TOUCHING * self.module:  # a sliver was left out here
                chain[index] = _starting_at(chain[index], joint)
        return tuple(chain)

    @property
    def _angles(self) -> np.ndarray:
        return 2 * math.pi / self.repeats * np.arange(self.repeats)


def profile_of(outline: Outline, part: Part = Part.GEAR) -> Profile:
    """The profile of a part of the outline. Its working curves run counter-clockwise about the axis."""
    if part is Part.TOOTH:
        before, after = _split(outline.fillet, *outline.root)
        curves = _turned(after, -outline.angular_pitch) + outline.tooth + before
        return Profile(outline.module, curves, closure=_closure(curves, back_radius(outline) or 0.0))
    if part is Part.SPACE:
        coast, drive = flanks_of(outline)
        curves = drive + outline.fillet + _turned(coast, outline.angular_pitch)
        tip, overrun = abs(curves[0].start), OVERRUN * outline.module
        return Profile(
            outline.module, curves, closure=_closure(curves, tip + (-overrun if outline.internal else overrun))
        )
    return Profile(outline.module, outline.period, outline.teeth, circle=back_radius(outline))


def back_radius(outline: Outline) -> float | None:
    """The radius at which the body ends opposite the teeth; None for a gear without a bore."""
    if outline.internal and outline.body_radius is None:
        return outline.root_radius + RING_RIM * outline.module
    return outline.body_radius


def sweep_of(curve: Curve) -> float:
    """The angle through which an arc turns; zero for a line."""
    return curve.sweep if isinstance(curve, Arc) else 0.0


def _starting_at(curve: Curve, start: complex) -> Curve:
    if isinstance(curve, CubicSpline):
        return replace(curve, controls=np.append(start, curve.controls[1:]))
    return bulged(start, curve.end, sweep_of(curve))


def _turned(chain: Chain, angle: float) -> Chain:
    return tuple(curve.turned(angle) for curve in chain)


def _is_concentric(curve: Curve) -> bool:
    return isinstance(curve, Arc) and abs(curve.center) < _TOUCHING * curve.radius


def _split(chain: Chain, index: int, t: float) -> tuple[Chain, Chain]:
    """The chain up to a point and from there on. An arc about the axis is split in its middle."""
    curve = chain[index]
    if _is_concentric(curve):
        t = 0.5
    if t < 1e-3 or t > 1 - 1e-3:
        return chain[: index + round(t)], chain[index + round(t) :]
    return (*chain[:index], curve.between(0.0, t)), (curve.between(t, 1.0), *chain[index + 1 :])


def flanks_of(outline: Outline) -> tuple[Chain, Chain]:
    """The tooth on either side of its top land, or of its highest point where it has none."""
    tooth, t = outline.tooth, np.linspace(0, 1, 2001)
    for index, curve in enumerate(tooth):
        if _is_concentric(curve):
            return tooth[:index], tooth[index + 1 :]
    heights = np.abs([curve.at(t) for curve in tooth]) * (-1 if outline.internal else 1)
    index, step = divmod(int(heights.argmax()), len(t))
    return _split(tooth, index, float(t[step]))


def _closure(curves: Chain, radius: float) -> Chain:
    """Two radial lines from the ends of the curves to a circle, and the arc between them."""
    first, last = curves[0].start, curves[-1].end
    if radius == 0:
        return Segment(last, 0j), Segment(0j, first)
    arc = Arc(0j, radius, cmath.phase(last), -(cmath.phase(last / first) % (2 * math.pi)))
    return Segment(last, arc.start), arc, Segment(arc.end, first)
