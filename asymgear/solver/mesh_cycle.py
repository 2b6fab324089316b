"""One mesh cycle of exact involutes under load: shares, stiffness, contact stress and sliding."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from asymgear.design.design import Design
from asymgear.geometry.curves import Floats
from asymgear.geometry.flank import Side
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.solver.compliance import FlankCompliance, ToothModel
from asymgear.solver.hertz import Materials, contact_modulus, hertz_pressure, relative_curvature
from asymgear.solver.loads import normal_force

_STEPS = 24  # in one base pitch
_ROUNDING = 1e-9  # of a contact ratio
_INNER = 1e-6  # base pitches
_ITERATIONS = 5  # a share enters its own compliance only through a logarithm
_LEAST_ROLL = 1e-4  # modules: on the base circle the flank's curvature is infinite
_LEAST_SHARE = 1e-3  # for the strip's width, so that an unloaded pair has a finite compliance


@dataclass(frozen=True, eq=False)
class Instant:
    """The tooth pairs in contact at one position, from the pinion's root to its tip."""

    position: float
    """The rotation in base pitches since a tooth pair came into contact."""
    rolls: Floats
    """The pinion's roll length at each contact."""
    shares: Floats
    contact_stresses: Floats
    stiffness: float
    """The line load over the approach of the gears along the line of action, N/mm²."""


@dataclass(frozen=True, eq=False)
class MeshCycle:
    """One base pitch on one flank. Where a pair leaves the contact, two instants have the same position."""

    pair: Pair
    side: Side
    force: float
    """The normal force that the pairs share."""
    instants: tuple[Instant, ...]
    single_pair_stiffness: float
    """The largest stiffness of one tooth pair that carries the whole load, N/mm²."""

    @property
    def positions(self) -> Floats:
        return np.array([instant.position for instant in self.instants])

    @property
    def stiffness(self) -> Floats:
        return np.array([instant.stiffness for instant in self.instants])

    @property
    def mean_stiffness(self) -> float:
        return float(np.trapezoid(self.stiffness, self.positions))

    @property
    def approach(self) -> Floats:
        """How far the load brings the gears together along the line of action: the transmission error."""
        return self.force / self.pair.common_face_width / self.stiffness

    @property
    def contact_stress(self) -> float:
        return max(float(instant.contact_stresses.max()) for instant in self.instants)

    @property
    def inner_contact_stress(self) -> float:
        """The largest contact stress between the points one base pitch from either end, as in ISO 6336."""
        place, _, _, stresses = self.path
        first, last = sorted((1.0, place[-1] - 1))
        return float(stresses[(place > first - _INNER) & (place < last + _INNER)].max())

    @property
    def path(self) -> Floats:
        """One pair from its first contact to its last, as the rows: base pitches, roll, share, contact stress."""
        rows = [
            (instant.position + index, instant.rolls[index], instant.shares[index], instant.contact_stresses[index])
            for index in range(len(self.instants[0].rolls))
            for instant in self.instants
            if index < len(instant.rolls)
        ]
        return np.array(rows).T

    def specific_sliding(self, member: Member) -> Floats:
        """The specific sliding along `path`: ζ = (v - v_mate) / v, where a flank's rolling speed v is ω ρ."""
        rolls = self.path[1]
        speeds = [own_rolls(self.pair, m, self.side, rolls) / self.pair.gears[m].teeth for m in Member]
        return 1 - speeds[member.mate] / speeds[member]

    def sliding_extremes(self, member: Member) -> tuple[float, float]:
        """The specific sliding at the start and the end of this gear's active profile."""
        first, last = (float(value) for value in self.specific_sliding(member)[[0, -1]])
        return (first, last) if member is Member.PINION else (last, first)


def shares_load(pair: Pair, side: Side) -> bool:
    """True where no tooth ever carries the load alone."""
    return pair.contact_ratio(side) >= 2 - _ROUNDING


def own_rolls(pair: Pair, member: Member, side: Side, pinion_rolls: Floats) -> Floats:
    """This gear's roll lengths at the contacts where the pinion has the given ones."""
    if member is Member.PINION:
        return pinion_rolls
    return np.array([pair.mate_roll(Member.PINION, side, roll) for roll in pinion_rolls])


def load_shares(compliance: Floats) -> tuple[Floats, float]:
    """Shares that add up to one and move every loaded contact equally far, and that distance: C s = δ 1.

    A contact that would pull lifts off.
    """
    loaded = np.ones(len(compliance), dtype=bool)
    while True:
        forces = np.zeros(len(compliance))
        forces[loaded] = np.linalg.solve(compliance[np.ix_(loaded, loaded)], np.ones(loaded.sum()))
        if forces.min() >= 0:
            return forces / forces.sum(), float(1 / forces.sum())
        loaded[forces.argmin()] = False


@dataclass(frozen=True, eq=False)
class _Flanks:
    """The two flanks that touch, under a normal force."""

    pair: Pair
    side: Side
    compliances: tuple[FlankCompliance, ...]
    materials: Materials
    force: float

    def cycle(self) -> MeshCycle:
        contact = self.pair.contact(Member.PINION, self.side)
        pitch = self.pair.gears[Member.PINION].base_pitch(self.side)
        instants = tuple(
            self._instant(position, contact.lowest + pitch * (position + np.arange(count)))
            for position, count in _positions(self.pair.contact_ratio(self.side))
        )
        alone = (self._instant(0.0, roll) for roll in np.linspace(contact.lowest, contact.highest, _STEPS)[:, None])
        return MeshCycle(self.pair, self.side, self.force, instants, max(instant.stiffness for instant in alone))

    def _instant(self, position: float, rolls: Floats) -> Instant:
        """Share the load between contacts at these roll lengths, with Hertz's half-width b = sqrt(4 F ρ / (π E*))."""
        line_load, least = self.force / self.pair.common_face_width, _LEAST_ROLL * self.pair.module
        most = math.inf if self.pair.internal else self.pair.mate_roll(Member.GEAR, self.side, least)
        rolls = np.clip(rolls, least, most)
        each = [own_rolls(self.pair, member, self.side, rolls) for member in Member]
        curvatures = np.array([relative_curvature(self.pair, self.side, roll) for roll in rolls])
        widest = np.sqrt(4 * line_load / (math.pi * contact_modulus(self.materials) * curvatures))
        coupling = sum(self._coupling(member, each[member]) for member in Member)
        shares = np.full(len(rolls), 1 / len(rolls))
        for _ in range(_ITERATIONS if len(rolls) > 1 else 1):
            widths = np.minimum(widest * np.sqrt(np.maximum(shares, _LEAST_SHARE)), self.pair.module / 2)
            own = sum(self.compliances[member].at(each[member], widths) for member in Member)
            shares, approach = load_shares(coupling + np.diag(own))
        loads = zip(shares * line_load, curvatures, strict=True)
        stresses = np.array([hertz_pressure(load, curvature, self.materials) for load, curvature in loads])
        return Instant(position, rolls, shares, stresses, 1 / approach)

    def _coupling(self, member: Member, rolls: Floats) -> Floats:
        """How far a load on one tooth moves the others, through the body."""
        matrix, sign = np.zeros((len(rolls), len(rolls))), self.pair.gears[member].sign
        for first, second in combinations(range(len(rolls)), 2):
            lower = sign * min(sign * rolls[first], sign * rolls[second])
            matrix[first, second] = self.compliances[member].neighbours[second - first - 1](lower)
        return matrix + matrix.T


def _positions(contact_ratio: float) -> Iterator[tuple[float, int]]:
    """Positions with the number of pairs in contact: first the stretch with one pair more, then the rest."""
    fewest = math.floor(contact_ratio + _ROUNDING)
    change = max(contact_ratio - fewest, 0.0)
    for start, end, count in ((0.0, change, fewest + 1), (change, 1.0, fewest)):
        if count and end - start > _ROUNDING:
            steps = max(math.ceil(_STEPS * (end - start)), 2)
            yield from ((float(position), count) for position in np.linspace(start, end, steps + 1))


def cycles_of(design: Design, pair: Pair, outlines: tuple[Outline, Outline]) -> dict[Side, MeshCycle]:
    """The cycle of each flank that carries a torque, over the common face width."""
    models = [ToothModel(pair, m, outlines[m], design.materials[m], design.model.bore_support) for m in Member]
    cycles = {}
    for side, torque in design.load.torques.items():
        compliances = tuple(model.compliance(side) for model in models)
        cycles[side] = _Flanks(pair, side, compliances, design.materials, normal_force(pair, side, torque)).cycle()
    return cycles
