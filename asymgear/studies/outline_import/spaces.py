"""The tooth spaces of a placed line, each from the tip of a drive flank to the tip of the next coast flank."""

import math

import numpy as np

from asymgear.geometry.curves import Floats, Points, dot, turn
from asymgear.studies.outline_import import errors
from asymgear.studies.outline_import.errors import Misfit
from asymgear.studies.outline_import.placement import Placed
from asymgear.studies.outline_import.smoothing import REACH, noise_of
from asymgear.studies.outline_import.template import Template
from asymgear.studies.outline_import.trace import distances, evenly

_MOST_SPACES = 4  # of a line that is not a whole gear
_HYSTERESIS = 0.05  # modules
_MEETING = 0.01  # modules between the two fillets of one tooth


def cut_spaces(placed: Placed, template: Template, noise: float) -> list[Points]:
    """All turned to where the design has its fillet. Raises Misfit."""
    points, gear = placed.points, template.gear
    if placed.closed:  # start on a tip, and pass it again
        first = int(np.argmax(gear.sign * np.abs(points[:-1])))
        points = np.concatenate([points[first:-1], points[: first + 1]])
    heights = gear.sign * (np.abs(points) - template.middle)
    clear = np.flatnonzero(np.abs(heights) > _HYSTERESIS * gear.module)
    changes = np.flatnonzero(np.diff(heights[clear] > 0))
    crossings = [(int(clear[k]), int(clear[k + 1])) for k in changes]
    falls = [k for k in range(len(crossings) - 1) if heights[crossings[k][0]] > 0]
    spans = [(crossings[k][0], crossings[k + 1][1]) for k in falls]
    spans = [(a, b) for a, b in spans if 0 < np.angle(points[b] / points[a]) < 1.001 * gear.angular_pitch]
    if placed.whole and len(spans) != gear.teeth:
        raise Misfit(f"the outline has {len(spans)} tooth spaces at the working depth, not {gear.teeth}.")
    if not placed.whole and not placed.closed and len(spans) > _MOST_SPACES:
        raise errors.left_open(points[0], points[-1])
    # A single space may be drawn past the tips, to cut through a blank.
    tip = np.inf if placed.whole else gear.sign * (gear.tip_circle - template.middle)
    spaces = [_up_to_tips(points, heights, span, tip, _slack(template, noise)) for span in spans]
    return [_turned_home(space, template) for space in spaces or [_from_tooth(placed, points, template, noise)]]


def _up_to_tips(points: Points, heights: Floats, span: tuple[int, int], tip: float, slack: float) -> Points:
    first, last = span
    behind = _climb(points[first::-1], heights[first::-1], tip, slack)
    return np.concatenate([behind[::-1], points[first + 1 : last], _climb(points[last:], heights[last:], tip, slack)])


def _climb(points: Points, heights: Floats, tip: float, slack: float) -> Points:
    """A flank up to the drawn tip, or to the height `tip` where it is drawn past that."""
    end = int(np.argmax(heights < 0)) or len(heights)
    top = min(float(heights[:end].max()), tip)
    last = int(np.argmax(heights[:end] >= top - slack))
    if last == 0 or heights[last] <= top + slack:
        return points[: last + 1]
    return np.append(points[:last], np.interp(top, heights[last - 1 : last + 1], points[last - 1 : last + 1]))


def _slack(template: Template, noise: float) -> float:
    return max(6 * noise, 1e-3 * template.gear.module)


def _turned_home(space: Points, template: Template) -> Points:
    gear = template.gear
    middle = space[0] / abs(space[0]) * turn(np.angle(space[-1] / space[0]) / 2)
    pitches = round((np.angle(middle) - gear.space_middle(gear.tip_circle)) / gear.angular_pitch)
    return space * turn(-pitches * gear.angular_pitch)


def _from_tooth(placed: Placed, points: Points, template: Template, noise: float) -> Points:
    """The space between one drawn tooth and its copy."""
    gear = template.gear
    top = int(np.argmax(gear.sign * np.abs(points)))
    down, up = (points, points) if placed.closed else (points[top:], points[: top + 1])
    if min(len(down), len(up)) > 2:
        up = up * turn(gear.angular_pitch)
        low = gear.sign * (np.abs(down) - template.middle) < 0
        apart = np.where(low, distances(down, up), np.inf)
        if apart.min() < _MEETING * gear.module:
            end = int(np.argmax(apart <= apart.min() + 4 * noise + 1e-4 * gear.module))
            along, offset = np.diff(up), down[end] - up[:-1]
            share = np.clip(dot(along, offset) / np.maximum(np.abs(along) ** 2, 1e-300), 0, 1)
            rest = up[int(np.argmin(np.abs(offset - share * along))) + 1 :]
            joined = np.append(down[: end + 1], rest[np.abs(rest - down[end]) > 2 * apart[end] + 4 * noise])
            heights = gear.sign * (np.abs(joined) - template.middle)
            under = np.flatnonzero(heights < 0)
            if under[0] > 0 and under[-1] < len(joined) - 1:
                return _up_to_tips(joined, heights, (under[0] - 1, under[-1] + 1), np.inf, _slack(template, noise))
    raise Misfit(
        "the outline is open at the root: it shows no whole tooth space. "
        "Give a closed gear, one space with both flanks, or one tooth with a full pitch of the root."
    )


def differences(spaces: list[Points]) -> tuple[int, Floats]:
    """The index of a typical space, and the largest distance of each space from that one."""

    def apart(one: Points, other: Points) -> float:
        line = np.concatenate([other[:1] * 2 - other[1:2], other, other[-1:] * 2 - other[-2:-1]])
        return float(distances(one, line).max())

    def from_space(index: int) -> Floats:
        return np.array([max(apart(space, spaces[index]), apart(spaces[index], space)) for space in spaces])

    marks = np.array([evenly(space, 0.0, 64) for space in spaces])
    median = np.median(marks.real, axis=0) + 1j * np.median(marks.imag, axis=0)
    typical = int(np.abs(marks - median).sum(axis=1).argmin())
    return typical, from_space(typical)


def averaged(spaces: list[Points], typical: int, noise: float, module: float) -> tuple[Points, float]:
    """The mean of the spaces that are point for point the typical one but for rounding, and its smaller noise.

    Teeth that are a quarter turn apart are rounded alike, and count once.
    """
    like = spaces[typical]
    copies = np.array([s for s in spaces if len(s) == len(like) and np.abs(s - like).max() < 2 * REACH * noise])
    count = len(copies) / math.gcd(len(spaces), 4)
    if count < 2 or copies.std(axis=0).mean() < noise:  # one rounded tooth may have been copied
        return like, noise
    mean = copies.mean(axis=0)
    return mean, min(noise_of(mean, noise / math.sqrt(count), module), noise)
