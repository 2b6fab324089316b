"""A shipped design file, solved as far as it is asked, as it stands and with its assumed inputs changed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from asymgear.design.design import load_design
from asymgear.examples import example_path
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.optimizer.fillet import OptimizedFillet
from asymgear.pipeline.comparison import comparable_model
from asymgear.pipeline.result import GearResult, Result
from asymgear.pipeline.run import PAIR, Job, run
from asymgear.pipeline.search import fillet_task
from asymgear.pipeline.three_d import solve_face
from asymgear.pipeline.train import GearModel, LoadedPair
from asymgear.solver.root_stress import RootStress
from asymgear.solver.solid import FaceStress
from asymgear.studies.papers.result import Assumption, Value

Overrides = Mapping[str, Any]

SETTINGS: dict[str, Overrides] = {"guards off": {"fillet.guards": False}, "guards on": {}}
"""The papers' setting of the search, and ours."""


@dataclass(frozen=True, eq=False)
class Variation:
    """An assumption, and the keys that give it its alternative."""

    assumption: Assumption
    keys: Overrides


def trial(name: str, taken: str, alternative: str, keys: Overrides) -> Variation:
    return Variation(Assumption(name, taken, alternative), keys)


CLEARANCE = trial("least clearance", "0.15 modules", "0.2 modules", {"fillet.clearance_factor": 0.2})
MODULUS = trial("Young's modulus", "206 GPa", "200 GPa", {"material.youngs_modulus": 200000.0})
STEEL = (MODULUS, trial("Poisson's ratio", "0.3", "0.28", {"material.poisson_ratio": 0.28}))


@dataclass(frozen=True, eq=False)
class SolvedGear:
    model: LoadedPair
    member: Member

    @cached_property
    def baseline(self) -> RootStress:
        return self.model.baseline(self.member)

    @cached_property
    def search(self) -> OptimizedFillet:
        return fillet_task(GearModel(self.model, self.member), self.baseline, diagnose=False).run()

    @property
    def optimized(self) -> RootStress:
        return self.search.stress

    def solid(self, plane: RootStress) -> FaceStress:
        return solve_face(self.model.pair, self.member, plane.outline, plane.loading)


@dataclass(frozen=True, eq=False)
class Solved:
    model: LoadedPair

    @property
    def pair(self) -> Pair:
        return self.model.gearset.pair

    @cached_property
    def gears(self) -> tuple[SolvedGear, SolvedGear]:
        return SolvedGear(self.model, Member.PINION), SolvedGear(self.model, Member.GEAR)

    @cached_property
    def comparable(self) -> "Solved":
        return Solved(comparable_model(self.model))

    @property
    def contact_stress(self) -> float:
        return self.model.contact_stresses[Side.DRIVE]

    @cached_property
    def result(self) -> Result:
        """The whole result, with the fillets that were optimized here."""

        def optimized(gears: tuple[GearResult, ...]) -> tuple[GearResult, ...]:
            return tuple(replace(gear, search=self.gears[gear.model.member].search) for gear in gears)

        return run(PAIR, self.model.design, Job(optimized))


@dataclass(frozen=True, eq=False)
class Case:
    example: str
    keys: Overrides = field(default_factory=dict)
    _known: dict[str, Solved] = field(default_factory=dict)

    def with_keys(self, keys: Overrides) -> "Case":
        """The changed case shares what has been solved."""
        return Case(self.example, {**self.keys, **keys}, self._known)

    @property
    def solved(self) -> Solved:
        name = repr(sorted(self.keys.items()))
        if name not in self._known:
            design = load_design(example_path(self.example), {"search.method": "gradient", **self.keys})
            self._known[name] = Solved(LoadedPair.of(design))
        return self._known[name]

    def read(self, quantity: Callable[[Solved], float], *trials: Variation) -> Value:
        """The quantity, and the same with each trial's alternative."""
        otherwise = tuple((each.assumption, float(quantity(self.with_keys(each.keys).solved))) for each in trials)
        return Value(float(quantity(self.solved)), otherwise)

    def read_gears(self, quantity: Callable[[Solved, Member], float], *trials: Variation) -> list[Value]:
        def read(member: Member) -> Value:
            return self.read(lambda solved: quantity(solved, member), *trials)

        return [read(member) for member in Member]


def baseline_stress(solved: Solved, member: Member) -> float:
    return solved.gears[member].baseline.tensile


def optimized_stress(solved: Solved, member: Member) -> float:
    return solved.gears[member].optimized.tensile


def contact_stress(solved: Solved) -> float:
    return solved.contact_stress


def drive_contact_ratio(solved: Solved) -> float:
    return solved.pair.contact_ratio(Side.DRIVE)
