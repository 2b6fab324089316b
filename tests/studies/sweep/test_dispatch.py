"""The sweep's plan, journal and clock, with rows from a formula."""

import csv
import errno
import os
from dataclasses import replace

import numpy as np
import pytest

from asymgear.api.resumption import status
from asymgear.errors import AsymgearError, InputError
from asymgear.storage.checkpoint import State
from asymgear.studies.sweep import checkpointer
from asymgear.studies.sweep.checkpointer import SweepCheckpointer
from asymgear.studies.sweep.plan import planned_values
from asymgear.studies.sweep.result import RowStatus
from asymgear.studies.sweep.study import finish_sweep, load_sweep
from tests.support.sweeps import COAST, DRIVE, FormulaPool, bowl, formula_sweep, study

GRID = {DRIVE: [26, 30, 34], COAST: [18, 24]}
SPACE = {DRIVE: {"from": 20, "to": 40}, COAST: {"from": 15, "to": 30}}


@pytest.fixture(autouse=True)
def no_report(monkeypatch):
    monkeypatch.setattr(checkpointer, "write_report", lambda result, path: None)


def files(folder):
    return [(folder / name).read_bytes() for name in ("results.csv", "pareto.csv", "sweep.json")]


def table(folder):
    with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def go_on(folder, pool, spent=0.0):
    return finish_sweep(folder, pool, spent, None)


def test_samples_fill_the_space_evenly():
    points = np.array([list(values.values()) for values in planned_values(study(SPACE | {"samples": 36}))])
    counts = np.histogram2d(*points.T, bins=(4, 3), range=((20, 40), (15, 30)))[0]
    assert (counts == 3).all()


def test_samples_of_lists_are_all_different():
    assert len({str(values) for values in planned_values(study(GRID | {"samples": 6}))}) == 6


def test_the_files_own_design_is_compared_with_and_is_no_row(tmp_path):
    result = formula_sweep(study(GRID, drive_angle=25), tmp_path)
    assert [line["row"] for line in table(tmp_path)] == list("123456")
    assert result.best.values == {DRIVE: 30, COAST: 24}
    assert result.gain == pytest.approx(1 - (200 + 1.3**2 + 1.9**2) / (200 + 6.3**2 + 2.1**2))


def test_refinement_finds_the_optimum_between_the_grid_points(tmp_path):
    result = formula_sweep(study(GRID | {"refinements": 100}), tmp_path)
    assert result.counts["refined"] == 100
    assert result.best.values == pytest.approx({DRIVE: 31.3, COAST: 22.1}, abs=0.3)
    assert len({str(row.values) for row in result.rows.values()}) == 106
    assert all(26 <= row.values[DRIVE] <= 34 for row in result.rows.values())


def test_listed_modules_are_not_refined_to_odd_sizes(tmp_path):
    result = formula_sweep(study(GRID | {"pair.module": [4, 5], "refinements": 20}), tmp_path)
    assert {row.values["pair.module"] for row in result.rows.values()} == {4, 5}


@pytest.mark.parametrize("stop_after", [0, 3, 9, 30])
def test_neither_workers_nor_order_nor_a_stop_change_the_files(tmp_path, stop_after):
    loaded = study(SPACE | {"samples": 8, "refinements": 36, "min_contact_ratio": 1.4}, drive_angle=25)
    formula_sweep(loaded, tmp_path / "whole")
    with pytest.raises(KeyboardInterrupt):
        formula_sweep(loaded, tmp_path / "broken", first := FormulaPool(3, stop_after=stop_after))
    assert status(tmp_path / "broken").state is State.STOPPED
    go_on(tmp_path / "broken", second := FormulaPool(2))
    assert sorted(first.computed + second.computed) == list(range(45))
    assert files(tmp_path / "broken") == files(tmp_path / "whole")


def test_the_budget_goes_to_the_plan_and_then_to_refinement(tmp_path, monkeypatch):
    pool = FormulaPool()
    monkeypatch.setattr(SweepCheckpointer, "seconds", property(lambda _: 10.0 * len(pool.computed)))
    result = formula_sweep(study(GRID | {"time_budget": 100}), tmp_path, pool)
    assert (result.counts["done"], result.counts["refined"]) == (10, 4)
    assert status(tmp_path).state is State.FINISHED


def test_a_budget_that_ends_in_the_plan_says_so_and_resume_finishes_the_plan(tmp_path, monkeypatch):
    pool = FormulaPool()
    monkeypatch.setattr(SweepCheckpointer, "seconds", property(lambda _: 10.0 * len(pool.computed)))
    assert "Not reached: 2 of the 6" in formula_sweep(study(GRID | {"time_budget": 40}), tmp_path, pool).warnings[0]
    assert go_on(tmp_path, FormulaPool(), 40.0).counts["done"] == 6


def test_the_time_left_follows_from_the_rate(tmp_path, monkeypatch):
    pool = FormulaPool(stop_after=2)
    monkeypatch.setattr(SweepCheckpointer, "seconds", property(lambda _: 10.0 * len(pool.computed)))
    with pytest.raises(KeyboardInterrupt):
        formula_sweep(study(GRID), tmp_path, pool)
    found = status(tmp_path)
    assert (found.seconds_left, found.progress["done"], found.progress["best"]["row"]) == (40.0, 2, 2)
    assert len(table(tmp_path)) == 2


@pytest.mark.parametrize(
    ("damage", "again"),
    [(lambda data: data[:-20], [6]), (lambda data: data.replace(b'"number":2', b'"number":7'), [2])],
    ids=["cut off", "changed"],
)
def test_a_damaged_line_costs_that_design_alone(tmp_path, damage, again):
    formula_sweep(study(GRID), tmp_path)
    before, journal = table(tmp_path), tmp_path / "designs.jsonl"
    journal.write_bytes(damage(journal.read_bytes()))
    go_on(tmp_path, pool := FormulaPool())
    assert (pool.computed, table(tmp_path), len(load_sweep(tmp_path).rows)) == (again, before, 6)


def test_a_full_disk_keeps_the_finished_designs(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def filling(task):
        if task.number == 4:
            patch.setattr(os, "fsync", full)
        return bowl(task)

    with monkeypatch.context() as patch, pytest.raises(AsymgearError, match=r"no space left.*asymgear resume"):
        formula_sweep(study(GRID), tmp_path, FormulaPool(formula=filling))
    assert go_on(tmp_path, pool := FormulaPool()).counts["ok"] == 6
    assert min(pool.computed) >= 4


def test_a_design_lost_with_its_worker_is_tried_again_by_resume(tmp_path):
    def crashing(task):
        return task.without_result(RowStatus.FAILED, "=crashed", lost=True) if task.number == 3 else bowl(task)

    assert formula_sweep(study(GRID), tmp_path, FormulaPool(formula=crashing)).counts["failed"] == 1
    assert (table(tmp_path)[2]["status"], table(tmp_path)[2]["reason"]) == ("failed", "'=crashed")
    result = go_on(tmp_path, pool := FormulaPool())
    assert (pool.computed, result.counts["ok"], result.counts["failed"], result.warnings) == ([3], 6, 0, ())


def test_the_limits_may_be_changed_afterwards_and_the_design_may_not(tmp_path):
    loaded = study(GRID)
    assert {row.values[DRIVE] for row in formula_sweep(loaded, tmp_path).front} == {30, 34}
    (tmp_path / "study.toml").write_text(study(GRID | {"min_contact_ratio": 1.45}).to_toml())
    front = go_on(tmp_path, pool := FormulaPool()).front
    assert {row.values[DRIVE] for row in front} == {30}
    assert not pool.computed
    (tmp_path / "study.toml").write_text(replace(loaded, base={**loaded.base, "load": {"torque": 1}}).to_toml())
    with pytest.raises(InputError, match="no longer describes"):
        go_on(tmp_path, pool)
