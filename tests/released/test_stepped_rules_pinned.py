"""Pinned: release 0.1 wrote the folders in `stepped`, of designs whose baseline tool or ring's tips differ today.

Do not write them anew. `long_ring` is what that release made of `stopped_long_ring` in an unbroken run.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import shapely

import asymgear
from asymgear.api.kinds import kind_of
from asymgear.design.reading import read_document
from asymgear.storage.reader import load_run

STORED = Path(__file__).with_name("stepped")


def stored(name):
    return json.loads((STORED / name / "result.json").read_bytes())


def dimensions(train, outlines):
    """Each gear's tip diameter and drive form diameter."""
    found = [model.dimensions(outline) for model, outline in zip(train.gears, outlines, strict=True)]
    return [value for gear in found for value in (gear["tip_diameter"], gear["drive"]["form_diameter"])]


@pytest.mark.parametrize("name", ["long_ring", "long_ring_stage", "pointed_rack", "steep_shaper"])
def test_a_finished_folder_opens_with_the_gears_that_it_had(name):
    run, document = load_run(STORED / name, kind_of), stored(name)
    gears = [document[model.name] for model in run.train.gears]
    had = [value for gear in gears for value in (gear["tip_diameter"], gear["drive"]["form_diameter"])]
    assert dimensions(run.train, run.outlines) == pytest.approx(had, abs=1e-7)

    source = read_document(STORED / name / "design.toml")
    today = kind_of(source).build(kind_of(source).read(source))
    assert dimensions(today, [model.outline for model in today.gears]) != pytest.approx(had, abs=1e-5)


def test_a_changed_design_is_still_refused(tmp_path):
    folder = shutil.copytree(STORED / "long_ring", tmp_path / "run")
    design = folder / "design.toml"
    design.write_bytes(design.read_bytes().replace(b"drive_angle = 20.3", b"drive_angle = 20.4"))
    with pytest.raises(asymgear.InputError, match="no longer describes"):
        load_run(folder, kind_of)


@pytest.mark.slow
def test_a_stopped_search_keeps_its_ring_when_it_is_stopped_again(tmp_path):
    def stop_at_the_ring(step):
        if step.gear == "gear":
            raise KeyboardInterrupt

    folder, unbroken = shutil.copytree(STORED / "stopped_long_ring", tmp_path / "run"), stored("long_ring")
    with pytest.raises(KeyboardInterrupt):
        asymgear.resume(folder, workers=1, progress=stop_at_the_ring)
    document = asymgear.resume(folder, workers=1).to_dict()
    for gear in ("pinion", "gear"):
        assert document[gear]["optimized"]["tensile"] == pytest.approx(
            unbroken[gear]["optimized"]["tensile"], rel=0.005
        )
    ring = next(path for path in asymgear.export_run(folder, "csv", out=tmp_path / "out").files if path.stem == "gear")
    tips = shapely.LinearRing(np.loadtxt(ring, delimiter=",", skiprows=1)).distance(shapely.Point(0, 0))
    assert 2 * tips == pytest.approx(58.0, abs=1e-3)
