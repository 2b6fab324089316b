"""Optimizing and rating one design of a sweep, in a worker."""

from typing import Any

from asymgear.errors import InputError
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.pipeline.result import Result
from asymgear.pipeline.run import PAIR, Job, run
from asymgear.pipeline.search import FilletSearch
from asymgear.pipeline.train import GearTrain
from asymgear.studies.sweep.plan import RowTask
from asymgear.studies.sweep.result import RowStatus, SweepRow, broken_limit

_DIGITS = 9  # so that round-off does not rank two designs whose contact stress is the same


def _limited(pair: Pair) -> dict[str, float]:
    ratios = {f"contact_ratio_{side.label}": pair.contact_ratio(side) for side in Side}
    return ratios | {"top_land_factor": min(gear.top_land for gear in pair.gears) / pair.module}


def evaluate(task: RowTask) -> SweepRow:
    """Optimize and rate one design. Raises InputError where it does not exist."""

    def refuse_useless_refinement(train: GearTrain) -> None:
        if task.refines and (broken := broken_limit(_limited(train.meshes[0].pair), task.study.settings)):
            raise InputError(broken)

    job = Job(FilletSearch(diagnose=False), on_built=refuse_useless_refinement, mesh_cycles=False)
    return _row(task, run(PAIR, task.study.design(task.values), job))


def _row(task: RowTask, result: Result) -> SweepRow:
    document = result.to_dict()
    optimized = [document[member.label]["optimized"] for member in Member]
    figures = {
        "root_stress": max(gear[task.study.criterion] for gear in optimized),
        **_limited(result.pair),
        **{name: document[name] for name in ("contact_stress", "normal_force")},
        **{name: document["geometry"][name] for name in ("module", "center_distance")},
        "C_H": document["rating"]["C_H"],
    }
    for member in Member:
        figures |= {f"{member.label}_{name}": value for name, value in _gear_figures(document, member).items()}
    rounded = {name: float(f"{value:.{_DIGITS}g}") for name, value in figures.items() if value is not None}
    shape = {"design": result.design.to_document(), "fillets": [gear["fillet"] for gear in optimized]}
    return SweepRow(task.number, dict(task.values), RowStatus.OK, "", rounded, result.warnings, shape)


def _gear_figures(document: dict[str, Any], member: Member) -> dict[str, float | None]:
    gear, rating = document[member.label], document["rating"]
    return {
        **{name: gear["optimized"][name] for name in ("tensile", "compressive", "fatigue", "mesh_error")},
        "root_diameter": gear["optimized"]["root_diameter"],
        "baseline_tensile": gear["baseline"]["tensile"],
        **{name: gear[name] for name in ("tip_diameter", "tooth_thickness", "top_land")},
        **{name: rating[name][member] for name in ("C_F", "S_F", "S_H") if rating.get(name)},
    }
