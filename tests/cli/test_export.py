import json
import re
import shutil

import numpy as np
import pytest

import asymgear
from asymgear.api.export import export_run
from asymgear.cli.app import main
from asymgear.export.formats import FORMATS
from tests.support.outlines import deviation


@pytest.fixture
def export(rating_run, tmp_path):
    return lambda *arguments: main(["export", str(rating_run.folder), "--out", str(tmp_path / "out"), *arguments])


def test_every_format_writes_its_files_and_json_alone(export, tmp_path, capfd):
    assert export("--format", "dxf,dxf-arcs,step,csv", "--format", "sldcrv,svg,stl,inp,datasheet", "--json") == 0
    written = sorted(json.loads(capfd.readouterr().out)["files"])
    endings = [".dxf", "-arcs.dxf", ".step", ".csv", ".sldcrv", ".svg", ".stl", ".inp"]
    names = [gear + ending for gear in ("pinion", "gear") for ending in endings]
    assert written == sorted(str(tmp_path / "out" / n) for n in [*names, "pair.step", "datasheet.txt", "datasheet.csv"])
    assert written == sorted(map(str, (tmp_path / "out").iterdir()))


@pytest.mark.parametrize("tolerance", ["0.0001", "0.00254 mm", "0.0001 in", "0.000508 modules"])
def test_the_optimized_gear_is_written_within_the_tolerance_asked_for(export, rating_run, tolerance, tmp_path):
    assert export("--format", "csv", "--tolerance", tolerance, "--unit", "inch") == 0
    points = 25.4 * np.loadtxt(tmp_path / "out/pinion-inch.csv", delimiter=",", skiprows=1) @ [1, 1j]
    assert 0.00254 / 2 < 5 * deviation(np.append(points, points[0]), rating_run.pinion.optimized.outline) < 0.00254


def test_nothing_is_written_where_one_file_is_taken(export, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/gear-space.csv").write_text("mine")
    assert export("--format", "csv", "--part", "space") == 2
    assert [path.read_text() for path in (tmp_path / "out").iterdir()] == ["mine"]
    assert export("--format", "csv", "--part", "space", "--force") == 0
    assert (tmp_path / "out/gear-space.csv").read_text().startswith("x_mm")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--format stp", "Did you mean step"),
        ("--format dxf --part flank", "part: .* gear, tooth, space"),
        ("--format dxf --unit cm", "unit: .* mm, in"),
        ("--format dxf --tolerance 0", "tolerance: must be more than 0"),
        ("--format dxf --tolerance nan", "tolerance: .* not a number"),
        ("--format dxf --tolerance 0,001", "write 0.001"),
        ("--format dxf --tolerance 1", "too coarse.* 0.05 mm"),
        ("--format dxf --tolerance 1e-9", "too fine"),
        ("--format dxf --r12", "r12: has no effect on dxf. It applies to dxf-arcs"),
        ("--format inp --part tooth", "part: has no effect on inp"),
        ("--format csv,datasheet --pin 30", "pin: 30 mm does not suit the pinion"),
        ("--format datasheet --pin 9 --pin 9 --pin 9", "pin: takes one diameter, or one for each"),
        ("--format drawing --pin 30", "pin: 30 mm does not suit the pinion"),
        ("--format drawing --part tooth", "part: has no effect on drawing"),
        ("--format drawing,cutter --kerf 0.2", "kerf: has no effect on drawing, cutter. It applies to dxf"),
        ("--format datasheet --shrinkage 2%", "shrinkage: has no effect on datasheet"),
        ("--format dxf --kerf 0", "kerf: must be more than 0"),
        ("--format dxf --kerf 1e-5", "kerf: .* at least 0.001 mm"),
        ("--format dxf --kerf 9", r"kerf: a cut 9 mm wide is too wide for the pinion.* at most \d"),
        ("--format dxf --shrinkage 2", 'shrinkage: 2 may be a percentage or a fraction.* "2%"'),
        ("--format dxf --shrinkage 0.5", "shrinkage: 0.5 may be a percentage or a fraction"),
        ("--format dxf --shrinkage 1,5%", "write 1.5"),
        ("--format dxf --shrinkage 100%", "shrinkage: must be from 0.01 % to 30 %"),
        ("--format dxf --shrinkage 0%", "shrinkage: must be more than 0"),
        ("--format dxf --shrinkage %", "shrinkage: "),
    ],
)
def test_bad_input_is_refused_by_its_cause(export, arguments, message, tmp_path, capsys):
    assert export(*arguments.split()) == 2
    assert re.search(message, capsys.readouterr().err)
    assert not (tmp_path / "out").exists()


def test_the_help_names_every_format(capsys):
    assert main(["export", "--help"]) == 0
    assert set(FORMATS) <= set(re.findall(r"[\w-]+", capsys.readouterr().out))


def test_files_go_to_the_folder_export_of_the_run(rating_run, tmp_path):
    run = shutil.copytree(rating_run.folder, tmp_path / "run")
    done = export_run(run, ["dxf-arcs", "datasheet"], part="tooth", r12=True, pin=[9.5, "3/8 in"])
    names = ["pinion-tooth-arcs-r12.dxf", "gear-tooth-arcs-r12.dxf", "datasheet.txt", "datasheet.csv"]
    assert (done.files, done.warnings) == (tuple(run / "export" / name for name in names), ())
    assert "Pin diameter,mm,9.5000,9.5250" in done.files[-1].read_text()


@pytest.mark.slow
def test_a_run_without_a_search_is_warned_of(tmp_path):
    asymgear.analyze(asymgear.load_design(None), out=tmp_path / "run")
    assert ["baseline fillet" in warning for warning in export_run(tmp_path / "run", "csv").warnings] == [True, True]


def test_a_bare_pin_is_in_the_unit_of_the_files(export, tmp_path, capfd):
    assert export("--format", "datasheet", "--unit", "in", "--pin", "3/8") == 0
    sheet = next((tmp_path / "out").glob("datasheet*.txt")).read_text(encoding="utf-8")
    assert re.search(r"Pin diameter.*0\.3750", sheet)
    assert export("--format", "datasheet", "--unit", "in", "--pin", "0.01", "--force") == 2
    assert re.search(r"0\.01 in does not suit.*to 0\.\d+ in fit", " ".join(capfd.readouterr().err.split()))
    assert export("--format", "csv", "--unit", "in", "--tolerance", "0.01") == 2
    assert "0.01 in is too coarse" in capfd.readouterr().err


@pytest.mark.parametrize("command", [["export", "--format", "csv"], ["rate"]])
def test_a_sweeps_folder_is_refused_with_the_way_to_one_of_its_rows(command, tmp_path, capfd):
    (tmp_path / "study.toml").touch()
    assert main([*command, str(tmp_path)]) == 2
    message = capfd.readouterr().err
    assert "--row" in message
    assert "resume" not in message
