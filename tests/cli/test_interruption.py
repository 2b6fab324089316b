import json
import os
import re
import signal
import subprocess
import sys

import pytest

import asymgear
from asymgear.cli.app import main
from asymgear.cli.results_folder import resumable
from asymgear.examples import example_path
from asymgear.storage.checkpoint import read_checkpoint
from asymgear.storage.folder import locked
from tests.support.sweeps import is_gone, wait_for, workers_of

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")


@pytest.fixture
def handlers():
    before = {number: signal.getsignal(number) for number in (signal.SIGTERM, signal.SIGHUP)}
    yield
    for number, handler in before.items():
        signal.signal(number, handler)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_is_taken_as_ctrl_c_with_a_hint(tmp_path, capsys, handlers, name):
    (tmp_path / "checkpoint.json").touch()
    signal.signal(number := getattr(signal, name), signal.SIG_DFL)
    with pytest.raises(KeyboardInterrupt), resumable(tmp_path):
        signal.raise_signal(number)
    assert "asymgear resume" in capsys.readouterr().err
    assert signal.getsignal(number) is signal.SIG_DFL


def test_nohup_is_honoured(tmp_path, handlers):
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    with resumable(tmp_path):
        assert signal.getsignal(signal.SIGHUP) is signal.SIG_IGN


@pytest.mark.parametrize(
    ("command", "function"),
    [
        (["planetary"], "planetary.study.planetary"),
        (["rack", str(example_path("standard"))], "rack.study.generating_rack"),
        (["reproduce"], "papers.study.reproduce"),
        (["area"], "area.study.area"),
        (["downsize"], "downsizing.study.downsize"),
    ],
)
def test_sigterm_ends_a_study_as_it_does_a_run(tmp_path, monkeypatch, handlers, command, function):
    def terminated(*_, out, **__):
        assert signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL
        with locked(out):
            signal.raise_signal(signal.SIGTERM)

    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(f"asymgear.studies.{function}", terminated)
    assert main(command) == 130
    assert not list(tmp_path.iterdir())


def default_signals():
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


@pytest.mark.slow
def test_a_run_stopped_by_each_signal_in_turn_ends_as_an_unbroken_one(tmp_path, capsys):
    def saved():
        checkpoint = read_checkpoint(tmp_path)
        return checkpoint and checkpoint.status.progress

    arguments = ["optimize", "--out", tmp_path, "--set", "search.max_evaluations=900", "--workers", "2"]
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL):
        before, command = saved(), [sys.executable, "-m", "asymgear", *arguments]
        with subprocess.Popen(
            command, stderr=subprocess.PIPE, text=True, start_new_session=True, preexec_fn=default_signals
        ) as process:
            try:
                log = process.stderr.readline()
                wait_for(lambda before=before: saved() and (before is None or saved() != before))
                (worker,) = workers_of(process.pid)
                (os.kill if number == signal.SIGKILL else os.killpg)(process.pid, number)
                log += process.communicate(timeout=120)[1]
            finally:
                process.kill()
        assert process.returncode == (-number if number == signal.SIGKILL else 130)
        assert re.match(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d ", log) and "Traceback" not in log
        assert wait_for(lambda worker=worker: is_gone(worker), 30)
        arguments = ["resume", tmp_path, "--workers", "2"]
    assert main(["resume", str(tmp_path), "--json"]) == 0
    unbroken = asymgear.optimize(asymgear.load_design(tmp_path / "design.toml"), workers=1)
    assert json.loads(capsys.readouterr().out) == unbroken.to_dict()
