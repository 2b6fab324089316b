"""Finding the design's flanks in a drawn tooth or space whose axis is not known."""

import numpy as np
from scipy.spatial import KDTree

from asymgear.geometry.curves import Points, as_xy
from asymgear.geometry.flank import Side
from asymgear.studies.outline_import.template import Template

_TRIALS = 60


def matches(template: Template, points: Points, scaled: bool = False) -> list[tuple[complex, float]]:
    """The axis and the scale at which close points best show the two flanks of a space, and those of a tooth.

    Any two points whose tangents and chord make the angles that the design's do are a trial.
    """
    gear, found = template.gear, []
    rolls = [
        np.array([gear.flanks[side].roll(radius) for radius in template.radii(side, np.linspace(0, 1, 7))])
        for side in Side
    ]
    tangents, tree = np.gradient(points), KDTree(as_xy(points))
    chords = points - points[:, None]
    for pitches in (1, 0):
        rotations = (1.0, np.exp(1j * pitches * gear.angular_pitch))
        drive, coast = (gear.flanks[side].point(rolls[side]) * rotations[side] for side in Side)
        chord = coast[3] - drive[3]
        headings = [1j * gear.outward_normal(side, rolls[side][3]) * rotations[side] * gear.sign for side in Side]
        cost = (
            np.angle(tangents[:, None] * chords.conj() * chord / headings[0]) ** 2
            + np.angle(tangents * chords.conj() * chord / headings[1]) ** 2
        )
        cost += (np.abs(chords) < 4 * abs(tangents[1])) * 1e3 if scaled else (np.abs(chords / chord) - 1) ** 2
        first, second = np.unravel_index(np.argpartition(cost, _TRIALS, axis=None)[:_TRIALS], cost.shape)
        factors = chords[first, second] / chord
        factors = np.where(factors == 0, 1.0, factors)
        factors /= 1.0 if scaled else np.abs(factors)
        centers = points[first] - factors * drive[3]
        misses = tree.query(as_xy(centers[:, None] + factors[:, None] * np.append(drive, coast)))[0]
        best = np.argmin(misses.mean(axis=1) / np.abs(factors))
        found.append((complex(centers[best]), float(abs(factors[best]))))
    return found
