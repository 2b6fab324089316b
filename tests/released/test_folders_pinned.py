"""Pinned: the folders in `format_1` were written by release 0.1, and every later release must open them.

Do not write them anew. Their pictures, reports and CAD files are left out, since nothing reads those.
`unbroken.json` has what the stopped jobs gave when that release ran them to their end.
"""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
import shapely

import asymgear

STORED = Path(__file__).with_name("format_1")
UNBROKEN = json.loads((STORED / "unbroken.json").read_bytes())
MESH_ERROR = 0.005  # of the stored designs; another machine's meshes may differ by so much


def copy_of(name, tmp_path):
    return shutil.copytree(STORED / name, tmp_path / name)


@pytest.mark.parametrize("name", ["stopped_run", "stopped_balanced_run"])
def test_a_stopped_run_goes_on_from_where_it_was(name, tmp_path):
    folder, steps = copy_of(name, tmp_path), []
    before = asymgear.status(folder)
    assert (before.kind, before.state) == ("run", "stopped")
    document = asymgear.resume(folder, workers=1, progress=steps.append).to_dict()
    for gear, outlines in UNBROKEN[name].items():
        assert next(step for step in steps if step.gear == gear).evaluations == before.progress[gear]["evaluations"]
        for outline, stresses in outlines.items():
            found = [document[gear][outline][key] for key in ("tensile", "compressive", "fatigue")]
            assert found == pytest.approx(stresses, rel=MESH_ERROR)
    assert asymgear.status(folder).state == "finished"


def test_a_stopped_sweep_keeps_its_rows_and_gets_the_rest(tmp_path):
    folder = copy_of("stopped_sweep", tmp_path)
    before = {number: row.to_dict() for number, row in asymgear.load_sweep(folder).rows.items()}
    assert (asymgear.status(folder).state, list(before)) == ("stopped", [1, 2])
    rows = asymgear.resume(folder, workers=1).rows
    assert {number: rows[number].to_dict() for number in before} == before
    assert [row.status for row in rows.values()] == ["ok", "ok", "infeasible", "ok"]
    assert rows[4].root_stress == pytest.approx(UNBROKEN["stopped_sweep"]["4"], rel=MESH_ERROR)


@pytest.mark.parametrize("name", ["lantern_run", "stage", "finished_run"])
def test_a_finished_folder_is_exported_with_its_final_outlines(name, tmp_path):
    folder = copy_of(name, tmp_path)
    stored = json.loads((folder / "result.json").read_bytes())
    assert asymgear.status(folder).state == "finished"
    export = asymgear.export_run(folder, "csv")
    assert not export.warnings
    for path in export.files:
        points, gear = np.loadtxt(path, delimiter=",", skiprows=1), stored[path.stem]
        radii = shapely.LinearRing(points).distance(shapely.Point(0, 0)), np.hypot(*points.T).max()
        wanted = sorted([gear["tip_diameter"], gear.get("optimized", gear["baseline"])["root_diameter"]])
        assert [2 * radius for radius in radii] == pytest.approx(
            wanted, abs=1e-3 * gear["pitch_diameter"] / gear["teeth"]
        )
