import json
import re
from pathlib import Path

import pytest

from asymgear.cli.app import main
from asymgear.cli.output import show_result

QUICK = ["--set", "search.method=gradient", "--set", "search.max_evaluations=6"]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_run_goes_to_a_new_folder_and_prints_only_json(capsys):
    Path("runs/my-pair").mkdir(parents=True)
    assert main(["optimize", "--json", "--set", "name=My pair", *QUICK]) == 0
    out, err = capsys.readouterr()
    folder = Path("runs/my-pair-2")
    assert json.loads(out) == json.loads((folder / "result.json").read_text())
    assert not list(Path("runs/my-pair").iterdir())
    assert re.search(r"\d\d:\d\d:\d\d  pinion  100 %  best \d+", err)
    assert str(folder / "report.html") in err
    assert {"report.html", "stress_field.png", "convergence.png"} <= {path.name for path in folder.iterdir()}


def test_earlier_results_are_kept(capsys):
    Path("old").mkdir()
    Path("old/result.json").write_text("mine")
    assert main(["optimize", "--out", "old", *QUICK]) == 2
    assert "--force" in capsys.readouterr().err
    assert Path("old/result.json").read_text() == "mine"


def test_an_impossible_pair_leaves_no_folder(capsys):
    assert main(["optimize", "--set", "pair.tip_diameter=[102, 247]"]) == 2
    assert "contact ratio" in capsys.readouterr().err
    assert not list(Path().iterdir())


def test_the_closing_tables(rating_run, capsys):
    show_result(rating_run, as_json=False)
    out, search = capsys.readouterr().out, rating_run.pinion.search
    for line in (
        rf"pinion, baseline +{rating_run.pinion.baseline.tensile:.1f} ",
        rf"gear, optimized +{rating_run.gear.optimized.tensile:.1f} ",
        rf"pinion root.*C_F = {rating_run.rating.C_F[0]:.3f}",
        r"contact.*C_H = 1\.079",
        rf"stop +{search.state.stop}",
        rf"active constraints +{search.active_constraints[0]}",
        rf"within 2 % of the peak +{100 * search.level:.0f} %",
        rf"0\.025 mm form( deviation)? +\+{100 * search.tolerance_rise:.1f} %",  # the label may be wrapped
        rf"of the baseline fillet +\+{100 * search.baseline_tolerance_rise:.1f} %",
        re.escape(str(rating_run.folder)),
    ):
        assert re.search(line, out), line
    assert "…" not in out
