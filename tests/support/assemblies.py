"""Rolls assemblies of two gears that are drawn within their tolerances. Nothing here comes from asymgear.

All that it knows are the points of the two exported outlines and the plain numbers of result.json. Points are complex
numbers. A flank is numbered 0 for drive and 1 for coast, and lengths are in mm.

A runout is an eccentricity of half its size. A thickness deviation is an arc of the reference circle, half of it on
each flank, and each half of the fillet turns with its flank; or, on a hobbed gear, the tool is fed radially. A tip
deviation slides the tip's corners, their rounding and their chamfer along the involute. A chamfer is followed by its
two corners, since its edge cannot touch a concave fillet before they do.
"""

import itertools
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

FLANKS = ("drive", "coast")
_SPACING = 0.002  # of the fillet's points, in modules
_CELL = 0.02  # of the table of nearest points, in modules
_SECTIONS = 6  # of a tip's way through the space; the least distance is sought in each


def _involute(base_radius, radius):
    roll = np.sqrt(np.maximum((radius / base_radius) ** 2 - 1, 0))
    return roll - np.arctan(roll)


def _turned(points, angle):
    return points * (np.cos(angle) + 1j * np.sin(angle))


def _evenly(points, spacing):
    along = np.append(0, np.cumsum(np.abs(np.diff(points))))
    return np.interp(np.linspace(0, along[-1], int(along[-1] / spacing) + 2), along, points)


def _circle(a, b, c):
    """The centre and the radius of the circle through three points."""
    w = (c - a) / (b - a)
    center = a + (b - a) * (w - abs(w) ** 2) / (2j * w.imag)
    return center, abs(a - center)


class Fillet:
    """The signed distance to a fillet: negative in the material on its left, and positive beyond either end."""

    def __init__(self, points, module):
        self.points = _evenly(points, _SPACING * module)
        chords = np.diff(self.points)
        self.starts, self.inverse_chords, self.lengths = self.points[:-1], 1 / chords, np.abs(chords)
        self.cell = _CELL * module
        self.x, self.y = (
            np.arange(part.min() - 0.4 * module, part.max() + 0.4 * module, self.cell)
            for part in (self.points.real, self.points.imag)
        )
        some = np.unique(np.append(np.arange(0, len(chords), 4), len(chords) - 1))
        tree = cKDTree(np.column_stack([self.starts[some].real, self.starts[some].imag]))
        self.nearest = some[tree.query(np.stack(np.meshgrid(self.x, self.y, indexing="ij"), axis=-1))[1]]

    def distance(self, points):
        row = np.clip((points.real - self.x[0]) / self.cell + 0.5, 0, len(self.x) - 1).astype(int)
        column = np.clip((points.imag - self.y[0]) / self.cell + 0.5, 0, len(self.y) - 1).astype(int)
        chord, last = self.nearest[row, column], len(self.starts) - 1
        for _ in range(2):
            along = ((points - self.starts[chord]) * self.inverse_chords[chord]).real
            chord = np.clip(chord + np.clip(0.9 * along, -12, 12), 0, last).astype(int)
        local = (points - self.starts[chord]) * self.inverse_chords[chord]
        along, across = local.real, -local.imag
        beyond = ((chord == 0) & (along < 0)) | ((chord == last) & (along > 1))
        past = np.maximum(np.abs(along - 0.5) - np.where(beyond, 0.5, 2.0), 0)  # a chord stands for its neighbours too
        size = np.sqrt(past**2 + across**2) * self.lengths[chord]
        return np.where((across < 0) & ~beyond, -size, size)


class Gear:
    """One tooth, turned to the real axis, and the fillet at its drive flank. A ring is turned over."""

    def __init__(self, points, numbers, module, ring=False):
        self.numbers, self.module, self.teeth = numbers, module, numbers["teeth"]
        self.outward = -1 if ring else 1
        self.facing = (self.outward, -self.outward)  # 1 for a flank that faces counter-clockwise
        self.tip = numbers["tip_diameter"] / 2
        self.base = [numbers[flank]["base_diameter"] / 2 for flank in FLANKS]
        points = np.conj(points / 1j) if ring else points / 1j
        on_tip = np.flatnonzero(np.abs(np.abs(points) - self.tip) < 1e-7 * module)
        points = np.roll(points, -on_tip[np.argmin(np.abs(np.angle(points[on_tip])))])
        drive, coast = (
            self._down_to_the_fillet(way, numbers[flank]["form_diameter"] / 2)
            for way, flank in zip((points, np.roll(points[::-1], 1)), FLANKS, strict=True)
        )
        self.fillet = points[len(drive) - 1 : len(points) // self.teeth - len(coast) + 2]
        self.root = self.fillet[np.argmin(self.outward * np.abs(self.fillet))]
        self.origins, self.corners = [], []
        for flank, way in enumerate((drive, coast)):
            self._read_flank(flank, way)

    def _down_to_the_fillet(self, way, form_radius):
        return way[: np.argmax(self.outward * (np.abs(way) - form_radius) < 1e-7 * self.module) + 1]

    def _read_flank(self, flank, way):
        """Note the involute's angle at its base circle, and the corners of the tip as discs, the lowest last."""
        origins = np.angle(way) + self._unwound(flank, np.abs(way))
        self.origins.append(np.median(origins[-5:]))
        end = np.argmax(np.abs(origins - self.origins[flank]) * self.base[flank] < 1e-6 * self.module)
        land = np.flatnonzero(np.abs(np.abs(way[: end + 1]) - self.tip) < 1e-7 * self.module)[-1]
        corner = way[land : end + 1]
        middle = corner[len(corner) // 2]
        if len(corner) > 2 and abs(np.angle((corner[-1] - middle) / (middle - corner[0]))) > 1e-3:
            self.corners.append((flank, *_circle(corner[0], middle, corner[-1])))
        else:
            self.corners += [(flank, point, 0.0) for point in dict.fromkeys(corner[[0, -1]])]

    def _unwound(self, flank, radius):
        return self.facing[flank] * self.outward * _involute(self.base[flank], radius)

    def flank_angle(self, flank, radius, turn):
        """The angle of a flank at a radius, when it is turned out of the tooth by `turn`."""
        return self.origins[flank] - self._unwound(flank, radius) + self.facing[flank] * turn

    def corner(self, flank, center, longer, turn):
        """The radius and the angle of a corner's centre, when the tip radius is larger by `longer`."""
        radius = abs(center) + longer
        slide = self._unwound(flank, abs(center)) - self._unwound(flank, radius)
        return radius, np.angle(center) + slide + self.facing[flank] * turn

    def involute(self, flank, longer):
        """The roll lengths at which the involute begins and ends, when the tip radius is larger by `longer`."""
        _, center, rounding = [corner for corner in self.corners if corner[0] == flank][-1]
        form = self.numbers[FLANKS[flank]]["form_diameter"] / 2
        start, end = (np.sqrt(np.maximum(r**2 - self.base[flank] ** 2, 0)) for r in (form, abs(center) + longer))
        return start, end + self.outward * rounding

    def _tangents(self, circle):
        return np.sqrt((circle / np.array(self.base)) ** 2 - 1)

    def turns(self, thicker, circle=None):
        """The angle by which each flank leaves a tooth that is thicker by this angle. A hob rolls on `circle`."""
        shares = self._tangents(circle) / self._tangents(circle).sum() if circle else (0.5, 0.5)
        return [share * thicker for share in shares]

    def hobbed_fillet(self, thicker, circle):
        """The fillet that the same rack cuts when it is withdrawn until the tooth is thicker by this angle."""
        feed = thicker * circle / self._tangents(circle).sum()
        points = _evenly(self.fillet, 5 * _SPACING * self.module)
        normals = -1j * np.gradient(points, edge_order=2)
        normals /= np.abs(normals)
        cosine = np.clip((np.conj(points) * normals).imag / circle, -0.9999, 0.9999)
        sine = np.sqrt(1 - cosine**2)
        to_pitch_point = normals / (sine + 1j * cosine)
        travel = feed * cosine / sine
        cut = _turned(points + to_pitch_point * (feed + 1j * travel), -travel / circle)
        # Where the fillet undercuts a flank, it ends where it crosses the involute.
        keep = np.ones(len(cut), bool)
        for flank, end in enumerate((np.arange(12), -1 - np.arange(12))):
            involute = self.flank_angle(flank, np.abs(cut[end]), self.turns(thicker, circle)[flank])
            proud = self.facing[flank] * (np.angle(cut[end]) - involute - flank * 2 * np.pi / self.teeth) > 1e-7
            keep[end[: np.argmin(proud)]] = False
        return cut[keep]


@dataclass(frozen=True)
class Assemblies:
    """Deviations from the exported gears, one for each assembly along the last axis. Pairs are [pinion, gear]."""

    center_distance: np.ndarray
    thickness: np.ndarray
    """As an angle about the axis."""
    tip_diameter: np.ndarray
    eccentricity: np.ndarray
    """Complex: its angle is its phase, from the line of centres."""
    turning: np.ndarray
    """1 where the eccentricity turns with its gear. At a corner it is 0: the worst phase is held through the mesh."""


def exact(center_distance=0.0):
    """One assembly of exact gears, whose centres are further apart by so much."""
    none = np.zeros((2, 1))
    return Assemblies(np.array([center_distance]), none, none, none + 0j, np.zeros(1))


@dataclass(frozen=True)
class Rolled:
    """What was found in each assembly, along the last axis."""

    gap: np.ndarray
    """[gear]: the least signed distance from its fillet to the mate's tip."""
    clearance: np.ndarray
    """[gear]: the least radial clearance between its root and the mate's tip."""
    backlash: np.ndarray
    """[least, greatest] in the mesh, along the operating pitch circle."""
    contact_ratio: np.ndarray
    """[flank, (least, greatest)]."""


class GearPair:
    """Two outlines at mid tolerance, with `geometry` and the two gears of result.json."""

    def __init__(self, outlines, geometry, gears):
        self.module, self.center_distance = geometry["module"], geometry["center_distance"]
        self.tolerances, self.internal = geometry["tolerances"], geometry["kind"] == "internal"
        self.gears = [
            Gear(outlines[0], gears[0], self.module),
            Gear(outlines[1], gears[1], self.module, ring=self.internal),
        ]
        self.sense = 1 if self.internal else -1  # in which the mate turns

    def draw(self, count, seed=0):
        """All 128 corners of the tolerances, then random assemblies."""
        rng = np.random.default_rng(seed)
        corners = np.array(list(itertools.product((-1.0, 1.0), repeat=7))).T
        shares = np.hstack([corners, rng.uniform(-1, 1, (7, count - 128))])
        turning = np.arange(count) >= 128

        def half_widths(key):
            bands = [gear.numbers["tolerances"][key] for gear in self.gears]
            return np.array([[(band["upper"] - band["lower"]) / 2] for band in bands])

        band = self.tolerances["center_distance"]
        reference_radii = [[gear.numbers["tolerances"]["reference_diameter"] / 2] for gear in self.gears]
        return Assemblies(
            (band["upper"] + band["lower"]) / 2 + shares[0] * (band["upper"] - band["lower"]) / 2,
            shares[1:3] * half_widths("thickness") / reference_radii,
            shares[3:5] * half_widths("tip_diameter"),
            _turned(shares[5:7] * half_widths("runout"), turning * rng.uniform(0, np.pi, (2, count))),
            turning.astype(float),
        )

    def roll(self, assemblies, hobbed=(None, None)):
        """Roll every assembly on its drive flanks and on its coast flanks.

        `hobbed` gives the radius on which each gear's hob rolls, if it has one. Such a gear has its fillet cut anew,
        and its thickness goes to the nearer of its two extremes.
        """
        gaps, roots, turns = self.least_distances(assemblies, hobbed)
        pitches = np.linspace(-1, 1, 9)[:, None] * 2 * np.pi / self.gears[0].teeth
        distances = self._distance(assemblies, slice(None), pitches)
        backlash = self._backlash(distances, turns)
        ratios = [self._contact_ratio(flank, distances, assemblies) for flank in (0, 1)]
        return Rolled(
            gaps,
            np.array([self._clearance(index, roots[index], distances, assemblies).min(axis=0) for index in (0, 1)]),
            np.array([backlash.min(axis=0), backlash.max(axis=0)]),
            np.array([[ratio.min(axis=0), ratio.max(axis=0)] for ratio in ratios]),
        )

    def least_distances(self, assemblies, hobbed=(None, None)):
        """For each gear: the gap at its fillet, its root radius, and the angles by which its flanks are turned."""
        thickness = [
            np.sign(own) * np.abs(own).max() if fed else own
            for own, fed in zip(assemblies.thickness, hobbed, strict=True)
        ]
        turns = [gear.turns(own, fed) for gear, own, fed in zip(self.gears, thickness, hobbed, strict=True)]
        gaps = np.full((2, len(assemblies.turning)), np.inf)
        roots = np.empty_like(gaps)
        for index, gear in enumerate(self.gears):
            for thicker in np.unique(thickness[index]) if hobbed[index] else [None]:
                rows = np.flatnonzero((thickness[index] == thicker) | (thicker is None))
                points = gear.fillet if thicker is None else gear.hobbed_fillet(thicker, hobbed[index])
                roots[index, rows] = gear.outward * np.min(gear.outward * np.abs(points))
                fillet = Fillet(points, self.module)
                for contact, corner in itertools.product((0, 1), self.gears[1 - index].corners):
                    for some in np.array_split(rows, len(rows) // 250 + 1):
                        gap = self._gap(index, fillet, thicker is None, contact, corner, assemblies, turns, some)
                        gaps[index, some] = np.minimum(gaps[index, some], gap)
        return gaps, roots, turns

    def _distance(self, assemblies, rows, pinion_angle):
        """The distance between the centres of the two toothings."""
        angle = pinion_angle * assemblies.turning[rows]
        pinion, gear = assemblies.eccentricity[:, rows]
        gear = _turned(gear, self.sense * angle * self.gears[0].teeth / self.gears[1].teeth)
        return np.abs(self.center_distance + assemblies.center_distance[rows] + gear - _turned(pinion, angle))

    def _rolling_radii(self, distance):
        teeth = [gear.teeth for gear in self.gears]
        return [distance * own / (teeth[1] - self.sense * teeth[0]) for own in teeth]

    def _backlash(self, distance, turns):
        radii = self._rolling_radii(distance)
        thicknesses = [
            radius * sum(gear.facing[flank] * gear.flank_angle(flank, radius, turn[flank]) for flank in (0, 1))
            for gear, radius, turn in zip(self.gears, radii, turns, strict=True)
        ]
        return 2 * np.pi * radii[0] / self.gears[0].teeth - sum(thicknesses)

    def _contact_ratio(self, flank, distance, assemblies):
        """The length over which both flanks are involutes, in base pitches."""
        addenda, dedenda = [], []
        for gear, radius, longer in zip(
            self.gears, self._rolling_radii(distance), assemblies.tip_diameter, strict=True
        ):
            start, end = gear.involute(flank, longer / 2)
            pitch = np.sqrt(radius**2 - gear.base[flank] ** 2)
            addenda.append(gear.outward * (end - pitch))
            dedenda.append(gear.outward * (pitch - start))
        path = np.minimum(addenda[0], dedenda[1]) + np.minimum(addenda[1], dedenda[0])
        return path * self.gears[0].teeth / (2 * np.pi * self.gears[0].base[flank])

    def _clearance(self, index, root, distance, assemblies):
        gear, mate = self.gears[index], self.gears[1 - index]
        tip = mate.tip + assemblies.tip_diameter[1 - index] / 2
        return -self.sense * distance - gear.outward * root - mate.outward * tip

    def _gap(self, index, fillet, turns_with_flanks, contact, corner, assemblies, turns, rows):
        """The least distance from one gear's fillet to one corner of its mate, with the `contact` flanks touching."""
        gear, mate = self.gears[index], self.gears[1 - index]
        own_turns, mate_turns = ([turn[rows] for turn in turns[which]] for which in (index, 1 - index))
        flank, center, rounding = corner
        radius, angle = mate.corner(flank, center, assemblies.tip_diameter[1 - index, rows] / 2, mate_turns[flank])
        ratio, next_tooth = mate.teeth / gear.teeth, contact * gear.outward * 2 * np.pi / gear.teeth

        def distance_at(swing):
            """`swing` is the corner's angle about its own gear's centre, from the pitch point."""
            distance = self._distance(assemblies, rows, swing * (1 if index else self.sense * ratio))
            radii = self._rolling_radii(distance)
            mate_flank = swing - angle + mate.flank_angle(contact, radii[1 - index], mate_turns[contact])
            own_flank = gear.flank_angle(contact, radii[index], own_turns[contact]) + next_tooth
            rotation = self.sense * ratio * mate_flank - own_flank
            points = _turned(mate.outward * distance + self.sense * _turned(radius, swing), -rotation)
            if turns_with_flanks:
                at_coast = gear.outward * (points * np.conj(gear.root)).imag > 0
                drive, coast = (_turned(1, -gear.facing[side] * own_turns[side]) for side in (0, 1))
                points = points * np.where(at_coast, coast, drive)
            return fillet.distance(points) - rounding

        # The corner is followed from a little above the fillet's higher end, to the root and out again.
        above = gear.outward * (np.max(gear.outward * np.abs(fillet.points)) + 0.3 * self.module + rounding)
        a, r = self.center_distance, abs(center)
        cosine = (above**2 - a**2 - r**2) / (2 * a * r * mate.outward * self.sense)
        reach = max(np.arccos(np.clip(cosine, -1, 1)), self.module / r)
        return _least(distance_at, reach, len(rows))


def _least(function, reach, count):
    """The least of a function on ±reach for each of `count` columns: on a grid, then by halving in each section."""
    grid, step = np.linspace(-reach, reach, 5 * _SECTIONS, retstep=True)
    values = function(np.repeat(grid[:, None], count, axis=1)).reshape(_SECTIONS, 5, count)
    best = grid.reshape(_SECTIONS, 5)[np.arange(_SECTIONS)[:, None], values.argmin(axis=1)]
    least = values.min(axis=1)
    for halving in range(10):
        if halving == 3:  # only the two lowest sections go on
            lowest = np.argsort(least, axis=0)[:2]
            best, least = (np.take_along_axis(part, lowest, axis=0) for part in (best, least))
        step /= 2
        for trial in (best - step, best + step):
            value = function(trial)
            best, least = np.where(value < least, trial, best), np.minimum(value, least)
    return least.min(axis=0)
