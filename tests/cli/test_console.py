"""Consoles that are narrow, or lack characters."""

import io
import re
import sys
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rich.console import Console

import asymgear
from asymgear.cli import app, output
from asymgear.cli.app import main
from asymgear.export.tables.table import Table

NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?(?: %)?")


def shown(action, width, terminal=False):
    screen = io.StringIO()
    console = Console(file=screen, width=width, height=25, force_terminal=terminal, color_system=None, markup=False)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(output, "stdout", console)
        patch.setattr(output, "stderr", console)
        output.forget_warnings()
        action()
    return screen.getvalue()


def numbers(text, width):
    """The numbers that a terminal of this width shows; it breaks a longer line wherever that reaches its edge."""
    lines = (line[start : start + width] for line in text.splitlines() for start in range(0, len(line), width))
    return Counter(number for line in lines for number in NUMBER.findall(line))


@given(st.lists(st.floats(-1e5, 1e5), min_size=1, max_size=14), st.integers(30, 90))
def test_a_table_of_any_width_keeps_each_number_whole(values, width):
    cells = [f"{value:.3f}{' %' * (index % 2)}" for index, value in enumerate(values)]
    table = Table("", ("", *["contact stress"] * len(cells)), (("pinion, as it was optimized", *cells),))
    text = shown(lambda: output.show_tables([table]), width)
    assert numbers(text, width) == Counter(cells)
    assert max(map(len, text.splitlines())) <= width


@pytest.mark.parametrize("width", [40, 80])
def test_a_terminal_breaks_no_number_of_a_warning(width):
    warning = " ".join(f"{1000 + index / 7:.3f} MPa," for index in range(40))
    assert numbers(shown(lambda: output.warn([warning]), width, terminal=True), width) == numbers(warning, 1000)


@pytest.mark.parametrize("command", ["rate", pytest.param("reproduce", marks=pytest.mark.slow)])
def test_a_command_shows_the_same_numbers_at_every_width(command, rating_run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if command == "rate":
        result, target = rating_run, "asymgear.api.rating.rate"
    else:
        result, target = asymgear.reproduce("2000"), "asymgear.studies.papers.study.reproduce"
    monkeypatch.setattr(target, lambda *_, **__: result)
    found = [numbers(shown(lambda: main([command, "any"]), width, terminal=True), width) for width in (999, 80, 40)]
    assert len(found[0]) > 30
    assert found[0].keys() == found[1].keys() == found[2].keys()


def test_a_command_to_copy_stays_on_one_line_in_double_quotes(tmp_path):
    path = tmp_path / "a folder with a long name" / "my design.toml"
    assert f'asymgear optimize "{path.as_posix()}"' in shown(lambda: main(["init", str(path)]), 40, terminal=True)


@pytest.mark.parametrize(
    ("encoding", "wanted"),
    [
        ("cp1252", "190 sqrt MPa, 20°, 3 µm, N·m, sigma <= -1, Förderer"),
        ("ascii", "190 sqrt MPa, 20 deg, 3 um, N*m, sigma <= -1, Forderer"),
    ],
)
def test_missing_characters_are_spelt_out_and_columns_stay_aligned(monkeypatch, encoding, wanted):
    def schema_command():
        output.say("190 √MPa, 20°, 3 µm, N·m, σ ≤ −1, Förderer")
        output.show_tables([Table("", (), (("Z_E, √MPa", "189.8"), ("angle", "20.00")))])

    monkeypatch.setattr(app, "COMMANDS", (schema_command,))
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(screen := io.BytesIO(), encoding))
    assert main(["schema"]) == 0
    text, first, second, _ = screen.getvalue().decode(encoding).splitlines()
    assert text == wanted
    assert first.index("189.8") == second.index("20.00")
