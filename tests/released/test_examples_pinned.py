"""Pinned: the baseline and contact stresses that release 0.1 gave for each shipped example."""

import json
from pathlib import Path

import pytest

import asymgear
from asymgear.examples import example_path

PINNED = json.loads(Path(__file__).with_name("example_stresses.json").read_bytes())
TEMPLATE = Path(__file__).with_name("template.toml")  # the file that `init` wrote in that release
MESH_ERROR = 0.005  # the examples' own; another machine's meshes may differ by so much


@pytest.mark.slow
@pytest.mark.parametrize("name", PINNED)
def test_an_example_keeps_its_stresses(name):
    path = TEMPLATE if name == "template" else example_path(name)
    result = asymgear.planetary(path, search=False) if "sun" in PINNED[name] else asymgear.analyze(path)
    document = result.to_dict()
    for part, stresses in PINNED[name].items():
        found = document[part].get("baseline", document[part]) if part != "pair" else document
        assert {key: found[key] for key in stresses} == pytest.approx(stresses, rel=MESH_ERROR), part
