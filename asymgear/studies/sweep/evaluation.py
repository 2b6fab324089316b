"""Optimizing and rating one design of a sweep, in a worker."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import version
from typing import Any

from asymgear.errors import AsymgearError, InputError, ShapeError
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.parallel.worker_process import heartbeat
from asymgear.pipeline.balance import balanced
from asymgear.pipeline.checks import conclude
from asymgear.pipeline.result import Result
from asymgear.pipeline.search import fillet_task, search_steps
from asymgear.pipeline.train import LoadedPair
from asymgear.studies.sweep.result import RowStatus, SweepRow, broken_limit
from asymgear.studies.sweep.schema import Study, Values


@cache
def _own_version() -> str:
    return version("asymgear")


@dataclass(frozen=True)
class RowTask:
    """It carries all that the worker needs, so no file system need be shared."""

    study: Study
    number: int
    values: Values
    version: str = field(default_factory=_own_version)

    @property
    def refines(self) -> bool:
        return self.number > self.study.planned

    def without_result(self, status: RowStatus, reason: str, lost: bool = False) -> SweepRow:
        return SweepRow(self.number, dict(self.values), status, " ".join(reason.split()), lost=lost)


def perform(task: RowTask) -> Iterator[SweepRow | None]:
    """A sign of life after each step, then the row. Only what would fail every design is raised."""
    pass

    if task.version != _own_version():
        raise AsymgearError(f"A worker has asymgear {_own_version()}, and the sweep {task.version}. Install the same.")
    yield None
    try:
        yield from evaluate(task)
    except InputError as error:
        yield task.without_result(RowStatus.INFEASIBLE, str(error))
    except ShapeError as error:
        yield task.without_result(RowStatus.FAILED, str(error))
    except AsymgearError:
        raise
    except Exception as error:
        yield task.without_result(RowStatus.FAILED, f"A fault in asymgear: {type(error).__name__}: {error}")


_DIGITS = 9  # so that round-off does not rank two designs whose contact stress is the same


def evaluate(task: RowTask) -> Iterator[SweepRow | None]:
    """Raises InputError where the design does not exist."""
    model = LoadedPair.of(balanced(task.study.design(task.values), lambda _: heartbeat()))
    if task.refines and (broken := broken_limit(_limited(model.gearset.pair), task.study.settings)):
        raise InputError(broken)
    gears = []
    for member in Member:
        for step in search_steps(fillet_task(model, member, diagnose=False)):
            gears += [step.result] if step.result else []
            yield None
    yield _row(task, conclude(model, (gears[0], gears[1])))


def _limited(pair: Pair) -> dict[str, float]:
    ratios = {f"contact_ratio_{side.label}": pair.contact_ratio(side) for side in Side}
    return ratios | {"top_land_factor": min(gear.top_land for gear in pair.gears) / pair.module}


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
