import io
import re

import numpy as np
from rich.console import Console

from asymgear.cli import output
from asymgear.cli.progress import Log, search_progress
from asymgear.pipeline.search import Progress


def test_a_night_makes_a_short_log_with_no_long_silence(capsys):
    now = 0
    log = Log(lambda: now)
    for now in range(36001):
        log.update("sweep", now / 36000, str(now))
    log.update("sweep", 1.0, "36000")
    lines = capsys.readouterr().err.splitlines()
    assert all(re.fullmatch(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d  sweep  \d+ %  \d+", line) for line in lines)
    seconds = [int(line.split()[-1]) for line in lines]
    assert seconds[:3] == [0, 5, 10]
    assert len(lines) < 200
    assert np.diff(seconds).max() <= 300
    assert sum("100 %" in line for line in lines) == 1


def test_a_terminal_gets_bars_with_the_best_stress(monkeypatch):
    screen = io.StringIO()
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(output, "stderr", Console(file=screen, force_terminal=True, width=80))
    with search_progress() as report:
        report(Progress("pinion", 0.5, 1200, 300.0, 270.0))
        report(Progress("gear", 0.0, 0, 317.0, None))
    assert "best 270.0 MPa (-10.0 %), 1,200 evaluations" in screen.getvalue()
    assert "baseline 317.0 MPa" in screen.getvalue()
    assert "━" in screen.getvalue()
