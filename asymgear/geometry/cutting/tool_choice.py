"""Finding the tool for a fillet: the circle that it rolls on is free, and few circles may serve."""

import math
from dataclasses import dataclass

import numpy as np

from asymgear.errors import ShapeError
from asymgear.geometry.curves import Points, cross, dot
from asymgear.geometry.cutting.generation_check import GenerationCheck, generation_check
from asymgear.geometry.cutting.tool_profile import Setup, ToolProfile, conjugate_tool, given_tool, space_curves
from asymgear.geometry.gear import Gear
from asymgear.geometry.generation import Cutter
from asymgear.geometry.outline import Outline

LEAST_WALL = math.radians(2.0)
"""No tool is offered whose profile is anywhere steeper than this, measured like a pressure angle."""
SOUND_WALL = math.radians(5.0)
"""Below this a hob has next to no side relief."""
SOUND_RADIUS = 0.05
"""The least radius on the tip of a tool that is designed for a fillet, in modules."""

_AMPLE = 2.0  # times the sound values: more is no reason to leave the usual rolling circle
_ANGLE_STEP = math.radians(0.1)
_ABOVE_USUAL = math.radians(20.0)
_SAMPLES = 300
_GENERATION_CHECKS = 4


@dataclass(frozen=True)
class ToolShape:
    """What a toolmaker asks first about a profile."""

    wall: float
    """The least angle of the profile, measured like a pressure angle."""
    radius: float
    """The least convex radius; negative where the profile doubles back."""
    doubled: float
    """The length that runs backwards, in mm."""


@dataclass(frozen=True, eq=False)
class ProvedTool:
    profile: ToolProfile
    shape: ToolShape
    generation_check: GenerationCheck
    """What the polygon through `points` cuts."""
    points: Points


def proved_given_tool(gear: Gear, cutter: Cutter, outline: Outline, tolerance: float) -> ProvedTool:
    """A tool with its recut. Its polygon uses half of the `tolerance`, which is in modules."""
    profile = given_tool(gear, cutter)
    shape = ToolShape(min(profile.setup.angles), min(corner.radius for corner in cutter.corners), 0.0)
    return _proved(profile, shape, outline, tolerance)


def find_tool(usual: Setup, outline: Outline, tolerance: float) -> ProvedTool:
    """The tool that cuts the outline within `tolerance` modules; where none does, the one found that comes nearest.

    Of those that cut it, the soundest is taken, and of those that are amply sound, the one nearest to `usual`.
    """
    gear, tried = usual.gear, []
    for setup, shape in _ranked(usual, outline)[: _GENERATION_CHECKS * 3 : 3]:
        tried.append(_proved(conjugate_tool(setup, outline.fillet), shape, outline, tolerance))
        if tried[-1].generation_check.deviation <= tolerance * gear.module:
            break
    if not tried:
        raise ShapeError("the fillet overhangs too far for a rolling tool of any angle")
    return min(tried, key=lambda tool: tool.generation_check.deviation)


def _proved(profile: ToolProfile, shape: ToolShape, outline: Outline, tolerance: float) -> ProvedTool:
    points = profile.points(tolerance / 2)
    return ProvedTool(profile, shape, generation_check(profile.setup, points, outline), points)


def _ranked(usual: Setup, outline: Outline) -> list[tuple[Setup, ToolShape]]:
    gear, t = usual.gear, np.linspace(0, 1, _SAMPLES)
    curves = space_curves(gear, outline.fillet)
    points, tangents = np.array([c.at(t) for c in curves]), np.array([c.tangent(t) for c in curves])
    base, angle = max(flank.base_radius for flank in gear.flanks), min(usual.angles)
    steps = np.arange(math.ceil((LEAST_WALL - angle) / _ANGLE_STEP), round(_ABOVE_USUAL / _ANGLE_STEP))
    setups = (usual.rolling_on(base / math.cos(angle + _ANGLE_STEP * step)) for step in sorted(steps.tolist(), key=abs))
    shapes = [(setup, _shape(setup, points, 1j * gear.sign * tangents)) for setup in setups]

    def flaw(shape: ToolShape) -> tuple[float, float]:
        soundness = min(shape.wall / SOUND_WALL, shape.radius / (SOUND_RADIUS * gear.module), _AMPLE)
        return round(shape.doubled / gear.module, 6), -soundness

    return sorted((found for found in shapes if found[1].wall >= LEAST_WALL), key=lambda found: flaw(found[1]))


def _shape(setup: Setup, points: Points, normals: Points) -> ToolShape:
    """From points of the gear [curve, sample] and their normals."""
    sign = setup.gear.sign
    wall = math.acos(min(float(np.abs(cross(points, normals)).max()) / setup.rolling.radius, 1.0))
    points, normals = setup.tool_contact(points, normals)
    travel = dot(np.diff(points), -1j * sign * normals[:, 1:])
    turning = -sign * np.angle(normals[:, 1:] / normals[:, :-1])
    convex = turning > 1e-9
    radius = float(np.min(travel[convex] / turning[convex], initial=math.inf))
    return ToolShape(wall, radius, float(-travel[travel < 0].sum()))
