"""Seeded designs with tolerances, and their searched fillets as the plain numbers that `assemblies` reads."""

import math
from dataclasses import dataclass, replace

import numpy as np

import asymgear
from asymgear.geometry.cutting.tool_choice import find_tool
from asymgear.geometry.cutting.tool_profile import MachineSetup
from asymgear.optimizer.state import Phase
from asymgear.pipeline.limits import tip_gap_of
from asymgear.pipeline.search import fillet_task
from asymgear.pipeline.train import GearTrain
from asymgear.solver.root_stress import solve_once
from asymgear.studies.planetary.schema import load_stage
from asymgear.studies.planetary.train import StageTrain
from tests.support.assemblies import GearPair

CHORD = 2e-6  # modules
QUICK = {"search": {"method": "gradient", "max_evaluations": 8}}
_STAGES = ((21, 18, 57), (24, 27, 78), (19, 32, 83), (30, 21, 72), (36, 24, 84))


def seeded_design(seed):
    """The tables of a design file. Every twentieth is a planetary stage, and every fifth an internal pair."""
    rng = np.random.default_rng(seed)
    stage, internal = seed % 20 == 19, seed % 5 == 2
    count = 3 if stage else 2
    module = float(rng.choice([0.5, 0.8, 1, 1.5, 2, 3, 4, 5, 8, 12][: 8 if stage else None]))

    def between(low, high):
        return float(f"{rng.uniform(low, high):.3g}")

    def one_of(*choices):
        return choices[rng.integers(len(choices))]

    def some(chance, **keys):
        return {key: value for key, value in keys.items() if rng.random() < chance}

    def each(value):
        return [value() for _ in range(count)]

    first = int(10 ** rng.uniform(1.04, 1.85))
    teeth = [first, first + int(rng.integers(14, 90)) if internal else int(10 ** rng.uniform(1.2, 2.2))]
    pair = {"teeth": teeth, "module": module, "drive_angle": between(18, 36), "face_width": 10 * module}
    pair |= some(0.65, coast_angle=between(16, 28))
    pair |= {"kind": "internal"} if internal else {}
    pair |= one_of(
        {},
        {},
        {"top_land_factor": between(0.3, 0.6) + 0.3 * internal},
        {} if internal else {"contact_ratio": between(1.15, 1.35)},
    )
    corner = one_of(None, None, "tip_radius", "tip_chamfer")
    pair |= {corner: each(lambda: between(0.02, 0.12) * module)} if corner else {}

    size = math.sqrt(module)
    made = some(
        0.7,
        center_distance_tolerance=one_of(
            "js6", "js7", "js8", between(0, 0.02 * size), {"upper": between(0, 0.05 * size), "lower": 0},
            {"upper": 0, "lower": -between(0, 0.03 * size)},
        ),
        thickness_tolerance=one_of(
            *(("cd25", "c25") if module >= 1.5 and module * max(teeth) < 560 else ()),
            each(lambda: {"upper": -between(0.05, 0.06) * size, "lower": -between(0.06, 0.1) * size}),
        ),
        tip_diameter_tolerance=one_of("h8", "h9", "js9", between(0, 0.03 * size), {"upper": 0, "lower": -0.05 * size}),
        runout=one_of(0, each(lambda: between(0, 0.02 * size))),
    )  # fmt: skip
    made |= one_of({}, {"tip_margin_factor": 0}, {"tip_margin_factor": 0}, {"tip_margin_factor": between(0, 0.05)})
    fillet = some(0.3, clearance_factor=between(0.05, 0.25), objective="fatigue")
    if not stage and not internal and rng.random() < 0.25:
        made, fillet = made | {"process": "hobbed"}, fillet | {"generable": True}
    tables = QUICK | {"manufacturing": made, "fillet": fillet, "load": {"torque": 0.3 * first * module**3}}
    if stage:
        pair |= {"teeth": list(one_of(*_STAGES)), "planets": 3, "drive_angle": between(24, 34)}
        return tables | {"planetary": pair}
    if rng.random() < 0.4:
        shifts = [between(0, 0.5), between(-0.3, 0.1 if internal else 0.4)]
        return tables | {"pair": pair | {"drive_angle": between(18, 28)}, "rack": some(0.7, shift=shifts)}
    return tables | {"pair": pair | some(0.4, thickness_ratio=between(0.9, 1.25), backlash=between(0, 0.04 * module))}


@dataclass(frozen=True)
class MadeGear:
    name: str
    points: np.ndarray
    numbers: dict
    """Its dimensions as result.json has them."""
    tip_gap: float
    optimized: bool
    hob: float | None
    """The radius on which its hob rolls; None if it is made in another way."""

    def from_behind(self):
        """A planet as its ring sees it."""
        flanks = {"drive": self.numbers["coast"], "coast": self.numbers["drive"]}
        return -np.conj(self.points[::-1]), self.numbers | flanks


def train_of(tables):
    return (
        StageTrain.of(load_stage(tables)) if "planetary" in tables else GearTrain.of_pair(asymgear.load_design(tables))
    )


def searched_outline(model):
    """The outline at which the real search stops, without its fine meshes. None where it finds no fillet."""
    task = fillet_task(model, solve_once(model.outline, replace(model.loading, reverse_cases=())), diagnose=False)
    state = task.begin()
    while state.phase is not Phase.DONE:
        state = task.advance(state)
    return task.outline(task.problem.space.curve(np.array(state.inverse_radii))) if state.inverse_radii else None


def made_gear(model, outline=None):
    """A gear with this outline, or with its baseline."""
    optimized, outline, hob = outline is not None, outline or model.outline, None
    rolling = model.mesh.gearset.tools[model.member].cutter.rolling
    if not outline.internal and not optimized:
        hob = rolling.radius
    elif model.tolerances and model.tolerances.process == "hobbed":
        hob = find_tool(MachineSetup(model.gear, rolling), outline, 2e-4).profile.setup.rolling.radius
    gap = tip_gap_of(model, outline)
    return MadeGear(model.name, outline.points(CHORD), model.dimensions(outline), gap, optimized, hob)


def meshes_of(train, gears):
    """Each mesh as the check sees it, with its `geometry` of result.json and its two gears."""
    document = train.geometry()
    seen = [(gear.points, gear.numbers) for gear in gears]
    if len(gears) == 2:
        meshes = [(document["geometry"], seen, gears)]
    else:
        meshes = [
            (document["sun_mesh"], seen[:2], gears[:2]),
            (document["ring_mesh"], [gears[1].from_behind(), seen[2]], gears[1:]),
        ]
    return [
        (GearPair([points for points, _ in both], geometry, [numbers for _, numbers in both]), geometry, own)
        for geometry, both, own in meshes
    ]
