"""Files and commands as Excel, strict STEP readers and Windows' shells need them."""

import codecs
import csv
import re
import shlex
from pathlib import PurePosixPath, PureWindowsPath

import pytest

import asymgear
from asymgear.studies.sweep.result import RowStatus
from tests.support.sweeps import DRIVE, FormulaPool, formula_sweep, study


@pytest.mark.parametrize(("reason", "marked"), [("more than 45°", True), ("too steep", False)])
def test_a_sweeps_table_has_a_byte_order_mark_where_it_needs_one(tmp_path, monkeypatch, reason, marked):
    monkeypatch.setattr("asymgear.studies.sweep.report.sweep_report", lambda result: "")
    pool = FormulaPool(formula=lambda task: task.without_result(RowStatus.INFEASIBLE, reason))
    formula_sweep(study({DRIVE: [30]}), tmp_path, pool)
    content = (tmp_path / "results.csv").read_bytes()
    assert content.startswith(codecs.BOM_UTF8) == marked
    (row,) = csv.DictReader(content.decode("utf-8-sig" if marked else "cp1252").splitlines())
    assert (row["row"], row["reason"]) == ("1", reason)


def test_excel_reads_every_exported_table_and_outlines_stay_plain(rating_run, tmp_path):
    for path in asymgear.export_run(rating_run.folder, "csv,datasheet", out=tmp_path).files:
        content = path.read_bytes()
        if path.name == "datasheet.csv":
            assert content.isascii() != content.startswith(codecs.BOM_UTF8)
        elif path.suffix == ".csv":
            assert content.startswith(b"x_mm,y_mm")


def test_the_step_header_has_the_order_of_iso_10303_21(rating_run, tmp_path):
    for path in asymgear.export_run(rating_run.folder, "step", part="tooth", out=tmp_path / "Zahnräder 歯車").files:
        names = re.findall(r"^(HEADER|FILE_\w+)", path.read_text("ascii"), re.MULTILINE)
        assert names == ["HEADER", "FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"]


@pytest.mark.parametrize(
    ("path", "word"),
    [
        (r"runs\first", "runs/first"),
        (r"C:\My Gears\Jo's (new) & old", '"C:/My Gears/Jo\'s (new) & old"'),
        ("a,b;c", '"a,b;c"'),
        ("-x", "./-x"),
    ],
)
def test_a_path_in_a_command_on_windows(monkeypatch, path, word):
    from asymgear.export.shell import shell_path

    with monkeypatch.context() as patch:
        patch.setattr("sys.platform", "win32")
        found = shell_path(PureWindowsPath(path))
    assert found == word


@pytest.mark.parametrize("path", ["my run", "Jo's", 'a "b"', "$HOME!", "a\\b", "歯車"])
def test_a_path_in_a_command_elsewhere(path):
    from asymgear.export.shell import shell_path

    word = shell_path(PurePosixPath(path))
    assert shlex.split(word) == [path]
    assert "$" not in word or word.startswith("'")
