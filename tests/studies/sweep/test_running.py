"""Sweeps of real designs in real workers."""

import csv
import json
import signal
import sys
from dataclasses import replace

import pytest

import asymgear
from asymgear.api.resumption import resume
from asymgear.cli.app import main
from asymgear.errors import AsymgearError, InputError
from asymgear.studies.sweep.evaluation import RowTask, compute_row
from asymgear.studies.sweep.report import sweep_report
from asymgear.studies.sweep.study import sweep
from tests.support import browser
from tests.support.sweeps import COAST, DRIVE, QUICK, document, is_gone, study, workers_of

NAME = "<script>document.title = 1</script> & $x$"
STUDY = document({DRIVE: [32, 60, 28], COAST: [25], "hang_limit": 60}) | QUICK | {"name": NAME}
posix = pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    return sweep(STUDY, out=tmp_path_factory.mktemp("sweep"), workers=1)


def results(result):
    return (result.folder / "results.csv").read_text("utf-8-sig")


def test_an_impossible_design_is_a_row_with_its_reason(swept):
    lines = list(csv.DictReader(results(swept).splitlines()))
    assert [line["status"] for line in lines] == ["ok", "infeasible", "ok"]
    assert lines[1]["reason"].startswith("pair.") and not lines[1]["root_stress"]
    assert float(lines[0]["root_stress"]) == max(float(lines[0][f"{gear}_tensile"]) for gear in ("pinion", "gear"))
    assert not workers_of()


def test_the_commands_read_the_folder(swept, capsys):
    assert main(["status", str(swept.folder), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["state"], found["progress"]["ok"], found["progress"]["best"]) == ("finished", 2, swept.best.to_dict())
    assert main(["status", str(swept.folder)]) == 0
    assert "2 ok, 1 infeasible" in capsys.readouterr().out
    assert main(["sweep", str(swept.folder), "--row", "9"]) == 2
    assert "no row 9" in capsys.readouterr().err
    assert main(["sweep", str(swept.folder), "--row", "1", "--out", str(swept.folder), "--force"]) == 2


def test_a_sweep_is_not_overwritten_unasked(swept):
    with pytest.raises(InputError, match="--force"):
        sweep(STUDY, out=swept.folder)


def test_a_fault_in_one_design_is_its_row_and_another_version_stops_the_sweep(monkeypatch):
    monkeypatch.setattr("asymgear.pipeline.run.run", lambda *_, **__: 1 / 0)
    task = RowTask(study({DRIVE: [30]}), 1, {DRIVE: 30})
    *_, row = compute_row(task)
    assert (row.status, "ZeroDivisionError" in row.reason) == ("failed", True)
    with pytest.raises(AsymgearError, match="Install the same"):
        list(compute_row(replace(task, version="0")))


def test_a_refined_design_outside_the_limits_is_not_optimized():
    *_, row = compute_row(RowTask(study({DRIVE: [26, 30], "min_contact_ratio": 1.9}), 3, {DRIVE: 28}))
    assert row.status == "infeasible" and row.reason.startswith("sweep.min_contact_ratio")


@pytest.mark.parametrize(
    ("options", "message"),
    [({"scheduler": "nonsense"}, "is no address"), ({"scheduler": "nonsense", "workers": 2}, "Give only one")],
)
def test_bad_options_make_no_folder(tmp_path, options, message):
    with pytest.raises(InputError, match=message):
        sweep(STUDY, out=tmp_path / "sweep", **options)
    assert not list(tmp_path.iterdir())


def test_the_report_sorts_its_table_and_loads_nothing(swept):
    probe = """(() => {
        const table = document.getElementById("designs");
        const sorted = (column) => {
            table.tHead.rows[0].cells[column].querySelector("button").click();
            return [...table.tBodies[0].rows].map((row) => Number(row.cells[0].textContent));
        };
        return [sorted(1), sorted(1), sorted(5), sorted(5), document.title,
                [...document.images].map((image) => image.naturalWidth > 0),
                performance.getEntriesByType("resource").length,
                document.documentElement.scrollWidth <= innerWidth];
    })()"""
    found = browser.evaluate((swept.folder / "report.html").read_text("utf-8"), probe)
    assert found == [[3, 1, 2], [2, 1, 3], [1, 3, 2], [3, 1, 2], NAME, [True] * 3, 0, True]


def test_a_sweep_without_a_result_has_a_report(swept):
    counts = swept.counts | {"ok": 0}
    page = sweep_report(replace(swept, rows={2: swept.rows[2]}, counts=counts, front=(), best=None))
    assert "no design within its limits" in page and "<img" not in page


@pytest.mark.slow
def test_a_row_as_a_full_run_has_the_rows_stresses(swept, tmp_path, capsys):
    assert main(["sweep", str(swept.folder), "--row", "3", "--out", str(tmp_path), "--json"]) == 0
    run = json.loads(capsys.readouterr().out)
    assert run["gear"]["optimized"]["tensile"] == pytest.approx(swept.rows[3].figures["gear_tensile"], rel=1e-8)
    assert asymgear.load_design(tmp_path / "design.toml") == swept.design(3)


@pytest.mark.slow
@posix
@pytest.mark.parametrize(("number", "reason"), [("SIGSEGV", "crashed (signal 11"), ("SIGSTOP", "hung")])
def test_a_crash_or_a_hang_costs_one_design(swept, tmp_path, number, reason):
    hit = []

    def strike(status):
        if status.progress["done"] == 2 and not hit:
            hit.extend(workers_of())
            hit[0].send_signal(getattr(signal, number))

    table = {DRIVE: [32, 60, 28, 59.5], COAST: [25], "hang_limit": 30}
    result = sweep(STUDY | {"sweep": table}, out=tmp_path, workers=1, progress=strike)
    assert [row.status for row in result.rows.values()] == ["ok", "infeasible", "failed", "infeasible"]
    assert reason in result.rows[3].reason and is_gone(hit[0])
    assert resume(tmp_path).rows[3] == swept.rows[3]


@pytest.mark.slow
def test_a_cluster_gives_the_same_rows_and_its_loss_is_told(swept, cluster, tmp_path):
    address, scheduler, workers = cluster.address, cluster.scheduler, cluster.add_workers(2)
    busy = set()
    result = sweep(
        STUDY,
        out=tmp_path / "whole",
        scheduler=address,
        progress=lambda _: busy.update(worker.pid for worker in workers if workers_of(worker.pid)),
    )
    assert results(result) == results(swept)
    assert len(busy) == 2

    def cut(status):
        if status.progress["done"] and scheduler.poll() is None:
            scheduler.kill()

    with pytest.raises(AsymgearError, match="is gone"):
        sweep(STUDY, out=tmp_path / "cut", scheduler=address, progress=cut)
    assert results(resume(tmp_path / "cut", workers=2)) == results(swept)
