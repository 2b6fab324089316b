"""Pinned: `interface.json` is the interface of the released main. Add to it at a release; never take from it."""

import json
from pathlib import Path

import pytest

import asymgear
from tests.support import interface
from tests.support.released_commands import COMMAND_LINES, SLOW_COMMAND_LINES, documents

RELEASED = json.loads(Path(__file__).with_name("interface.json").read_bytes())


def test_every_released_name_is_public():
    assert [name for name in RELEASED["names"] if name not in asymgear.__all__ or not getattr(asymgear, name)] == []


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_a_released_call_still_binds(name):
    released, now = RELEASED["functions"][name], interface.signatures()[name]
    positional = [parameter for parameter in released if parameter[1] != "KEYWORD_ONLY"]
    assert now[: len(positional)] == positional
    assert [parameter for parameter in released if parameter not in now] == []
    assert [parameter for parameter in now if parameter not in released and parameter[2] is None] == []


@pytest.mark.parametrize("name", RELEASED["commands"])
def test_a_released_command_keeps_its_flags(name):
    released, now = RELEASED["commands"][name], interface.commands()[name]
    assert set(released["flags"]) <= set(now["flags"])
    assert now["arguments"] == released["arguments"]


@pytest.mark.parametrize(
    "command_lines", [COMMAND_LINES, pytest.param(SLOW_COMMAND_LINES, marks=pytest.mark.slow)], ids=["quick", "slow"]
)
def test_every_released_json_key_is_still_printed(command_lines, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, document in documents(command_lines):
        assert set(RELEASED["json_keys"][name]) - interface.key_paths(document) == set(), name
