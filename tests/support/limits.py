"""Checks what is "always held" on an outline's points, by other means than the search uses."""

import numpy as np

from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from tests.support.rolling import roll


def broken_limits(pair, member, outline, limits):
    """The names of the limits that an optimized external outline breaks."""
    gear, mate, module = pair.gears[member], pair.gears[member.mate], pair.module
    points = outline.fillet[0].at(np.linspace(0, 1, 1500))
    chords = np.diff(points)
    turning = -np.angle(chords[1:] / chords[:-1])  # a concave fillet turns right
    radius = np.abs(chords[1:] + chords[:-1]) / 2 / np.abs(turning)
    down, up = outline.tooth[-1].tangent(1.0), outline.tooth[0].tangent(0.0) * np.exp(1j * outline.angular_pitch)
    first, last = outline.fillet[0].tangent([0.0, 1.0])
    active = [np.hypot(gear.flanks[s].base_radius, pair.contact(member, s).lowest) for s in Side]
    held = {
        "concavity": turning.min() > 0,
        "least radius": radius.min() >= limits.min_radius_factor * module,
        "clearance": pair.center_distance - mate.tip_circle - np.abs(points).min()
        >= (limits.clearance_factor - 1e-6) * module,
        "corner": min(np.angle(first / down), np.angle(up / last)) > -1e-6,
        "relief": max(np.angle(first / down), np.angle(up / last)) < (limits.max_relief_angle or np.radians(20)) + 1e-6,
        "active flank": all(np.abs(points[[0, -1]]) <= np.array(active) + (1e-9 - limits.form_margin_factor) * module),
    }
    return [name for name, holds in held.items() if not holds]


def rolled(pair, outlines, steps=24):
    """Overlap and gap in modules, of two arrays of points."""

    def place(index, points, rotation):
        return pair.place(Member(index), points, rotation)

    return roll(place, outlines, pair.gears[0].teeth, pair.module, steps)
