"""Results whose files another program has open."""

import shutil

import pytest

import asymgear
from asymgear.errors import AsymgearError
from asymgear.export.files import write_text
from asymgear.storage.folder import StudyFiles, locked, replacing
from tests.support.held_files import held, snapshot
from tests.support.sweeps import COAST, DRIVE, QUICK, FormulaPool, bowl, formula_sweep, study

GRID = {DRIVE: [26, 30, 34], COAST: [18, 24]}
OLD, NEW = ("gear.dxf", "old.png", "pinion.dxf", "result.json"), ("gear.dxf", "pinion.dxf", "result.json")


def publish(folder, names, text):
    with locked(folder), replacing(folder) as stage:
        for name in names:
            write_text(stage / name, text)


def quick_design():
    changes = {f"{table}.{key}": value for table, keys in QUICK.items() for key, value in keys.items()}
    return asymgear.load_design(None, changes)


@pytest.fixture
def no_report(monkeypatch):
    monkeypatch.setattr("asymgear.studies.sweep.report.sweep_report", lambda result: "report")


def test_a_file_that_is_held_for_a_moment_is_written(tmp_path):
    write_text(path := tmp_path / "checkpoint.json", "old")
    with held(path, times=3):
        write_text(path, "new")
    assert snapshot(tmp_path) == {"checkpoint.json": b"new"}


@pytest.mark.parametrize("name", ["results.csv", "pareto.csv", "checkpoint.json"])
def test_a_sweep_outlives_a_held_file_and_names_the_one_it_wrote(tmp_path, no_report, name):
    formula_sweep(study(GRID), whole := tmp_path / "whole")
    folder, spare = tmp_path / "held", name.replace(".", ".new.")
    with held(folder / name):
        result = formula_sweep(study(GRID), folder)
    assert (result.counts["ok"], asymgear.status(folder).state) == (6, "finished")
    assert [spare in warning for warning in result.warnings] == [True]
    assert name == "checkpoint.json" or (folder / spare).read_bytes() == (whole / name).read_bytes()
    assert not asymgear.resume(folder).warnings
    assert snapshot(folder).keys() == snapshot(whole).keys()


def test_a_spare_takes_neither_the_users_file_nor_a_held_one(tmp_path, no_report):
    write_text(mine := tmp_path / "results.new.csv", "mine")
    with held(tmp_path / "results.csv", tmp_path / "results.new1.csv"):
        assert "results.new1.csv" in formula_sweep(study(GRID), tmp_path).warnings[0]
        assert "results.new2.csv" in asymgear.resume(tmp_path).warnings[0]
    assert mine.read_text() == "mine"


def test_a_sweep_that_is_stopped_writes_its_held_table_beside_it(tmp_path):
    with held(tmp_path / "results.csv"), pytest.raises(KeyboardInterrupt) as stop:
        formula_sweep(study(GRID), tmp_path, FormulaPool(formula=bowl, stop_after=2))
    assert len((tmp_path / "results.new.csv").read_text().splitlines()) == 3
    assert "results.new.csv" in stop.value.__notes__[0]


@pytest.mark.parametrize("after", [0, 1], ids=["held all along", "opened during the exchange"])
@pytest.mark.parametrize("name", OLD)
def test_one_held_file_leaves_all_earlier_results(tmp_path, name, after):
    publish(tmp_path, OLD, "old")
    before = snapshot(tmp_path)
    with held(tmp_path / name, after=after), pytest.raises(AsymgearError, match=f"{name}: it is open in another"):
        publish(tmp_path, NEW, "new")
    assert snapshot(tmp_path) == before


def test_a_stop_between_any_two_moves_leaves_all_earlier_results(tmp_path, monkeypatch):
    from asymgear.storage import folder

    publish(tmp_path, OLD, "old")
    before, move = snapshot(tmp_path), folder.move
    for last in range(len(OLD) + len(NEW)):
        count = iter(range(100))

        def stopping(*paths, count=count, last=last):
            move(*paths)
            if next(count) == last:
                raise KeyboardInterrupt

        monkeypatch.setattr(folder, "move", stopping)
        with pytest.raises(KeyboardInterrupt):
            publish(tmp_path, NEW, "new")
        assert snapshot(tmp_path) == before


def test_a_run_and_an_export_are_refused_before_their_work(rating_run, tmp_path):
    folder = shutil.copytree(rating_run.folder, tmp_path / "run")
    asymgear.export_run(folder, "csv")
    write_text(folder / "export/pinion.csv", "earlier")
    before = snapshot(folder)
    with held(folder / "export/gear.csv"):
        with pytest.raises(AsymgearError, match=r"gear\.csv: it is open"):
            asymgear.export_run(folder, "csv", overwrite=True)
        with pytest.raises(AsymgearError, match=r"gear\.csv: it is open"):
            asymgear.optimize(out=folder, overwrite=True, progress=pytest.fail)
    assert snapshot(folder) == before


def test_a_study_replaces_all_its_files_or_none(tmp_path):
    files = StudyFiles.reserved(tmp_path, ["area.png", "area.csv"], overwrite=False)
    files.write([b"old", b"old"])
    with held(tmp_path / "area.csv"), pytest.raises(AsymgearError):
        files.write([b"new", b"new"])
    assert set(snapshot(tmp_path).values()) == {b"old"}


@pytest.mark.slow
def test_a_search_outlives_a_held_checkpoint_and_is_kept_when_its_results_are_held(tmp_path, monkeypatch):
    monkeypatch.setattr("asymgear.storage.writer.picture_names", lambda result: ())
    monkeypatch.setattr("asymgear.export.report.run.run_report", lambda *_: "report")
    with held(tmp_path / "checkpoint.json"):
        with held(tmp_path / "design.toml"), pytest.raises(AsymgearError, match="asymgear resume"):
            asymgear.optimize(quick_design(), out=tmp_path, workers=1)
        assert (asymgear.status(tmp_path).state, asymgear.status(tmp_path).fraction) == ("stopped", 1)
        assert "checkpoint.new.json" in asymgear.resume(tmp_path, workers=1).warnings[-1]
    assert asymgear.status(tmp_path).state == "finished"
