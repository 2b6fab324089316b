import errno
import json
import os
import shutil

import pytest

import asymgear
from asymgear.api.resumption import resume, status
from asymgear.errors import AsymgearError, InputError
from asymgear.optimizer.state import Stop
from asymgear.storage.checkpoint import State
from tests.support.designs import example
from tests.support.sweeps import workers_of


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def stop_at_the_first_shape(progress):
    if progress.evaluations:
        raise KeyboardInterrupt


@pytest.fixture(scope="module")
def stopped(rating_run, tmp_path_factory):
    """A run in one process, stopped in the pinion's search, on top of a finished run."""
    folder = shutil.copytree(rating_run.folder, tmp_path_factory.mktemp("stopped") / "run")
    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr("asymgear.storage.runs._SAVE_EVERY", 0.0)
        asymgear.optimize(rating_run.design, out=folder, overwrite=True, workers=1, progress=stop_at_the_first_shape)
    return folder


def test_the_folder_is_complete(rating_run):
    names = set(contents(rating_run.folder))
    outlines = {"pinion.csv", "gear.csv", "pinion.dxf", "gear.dxf"}
    assert names >= {"design.toml", "result.json", "report.html", "checkpoint.json", "convergence.png", *outlines}
    assert json.loads((rating_run.folder / "result.json").read_text()) == rating_run.to_dict()
    assert status(rating_run.folder).state is State.FINISHED
    assert not workers_of()


def test_results_are_not_overwritten_unasked(rating_run):
    with pytest.raises(InputError, match="--force"):
        asymgear.optimize(out=rating_run.folder)


def test_a_stopped_run_tells_its_progress_and_has_left_the_earlier_results(stopped, rating_run):
    found = status(stopped)
    assert found.state is State.STOPPED
    assert 0 < found.fraction < 1 and found.seconds_left > 0
    assert found.progress["pinion"]["baseline"] == rating_run.pinion.baseline.tensile
    assert contents(stopped) | {"checkpoint.json": ""} == contents(rating_run.folder) | {"checkpoint.json": ""}


def test_resumed_in_one_process_it_ends_as_the_unbroken_run_in_two(stopped, rating_run, tmp_path):
    folder, seen = shutil.copytree(stopped, tmp_path / "run"), []
    (folder / "result.json").unlink()
    result = resume(folder, workers=1, progress=lambda progress: seen.append((progress, workers_of())))
    assert seen[0][0].evaluations > 0
    assert not any(workers for _, workers in seen)
    assert result.to_dict() == rating_run.to_dict()
    for name in ("result.json", "pinion.csv", "gear.csv"):
        assert (folder / name).read_bytes() == (rating_run.folder / name).read_bytes()


def test_an_edited_design_is_not_passed_over(stopped, tmp_path):
    folder = shutil.copytree(stopped, tmp_path / "run")
    path = folder / "design.toml"
    path.write_text(path.read_text("utf-8").replace("torque = 900.0", "torque = 950.0"), "utf-8")
    with pytest.raises(InputError, match="was changed after the run began"):
        resume(folder)


def test_a_full_disk_is_told_and_leaves_the_earlier_results(rating_run, tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    folder = shutil.copytree(rating_run.folder, tmp_path / "run")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(AsymgearError, match="the disk is full"):
        asymgear.optimize(rating_run.design, out=folder, overwrite=True)
    assert contents(folder) == contents(rating_run.folder)


def test_a_pair_that_does_not_exist_makes_no_folder(tmp_path):
    with pytest.raises(InputError):
        asymgear.optimize(example("rating", {"pair.tip_diameter": [101, 246]}), out=tmp_path / "run")
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_a_killed_worker_is_replaced(rating_run):
    killed = []

    def kill_once(progress):
        if not killed:
            killed.extend(workers_of())
            killed[0].kill()

    assert asymgear.optimize(rating_run.design, workers=2, progress=kill_once).to_dict() == rating_run.to_dict()


@pytest.mark.slow
def test_a_finished_run_is_returned_as_it_is(rating_run):
    before = contents(rating_run.folder)
    assert resume(rating_run.folder).to_dict() == rating_run.to_dict()
    assert contents(rating_run.folder) == before


@pytest.mark.slow
def test_a_time_limit_ends_with_a_verified_fillet_that_holds_the_guards():
    settings = {"search.method": "random", "search.max_evaluations": 10**8, "search.time_limit": 3}
    for gear in asymgear.optimize(example("rating", settings)).gears:
        assert gear.search.state.stop is Stop.TIME
        assert (gear.final.peaks <= gear.baseline.peaks).all()
        assert gear.final.mesh_error < 0.005


@pytest.mark.slow
def test_a_balanced_run_resumes_with_the_thickness_that_it_found(tmp_path, monkeypatch):
    design = example("rating", {"search.method": "gradient", "pair.balance": True, "model.mesh_error": 0.02})
    with pytest.raises(KeyboardInterrupt):
        asymgear.optimize(design, out=tmp_path, progress=stop_at_the_first_shape)
    monkeypatch.delattr("asymgear.pipeline.run.balanced")
    result = resume(tmp_path)
    assert result.pinion.final.tensile == pytest.approx(result.gear.final.tensile, rel=0.01)
    assert asymgear.load_design(tmp_path / "design.toml") == result.design
