"""Each check warns just past its limit, and not just short of it."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from asymgear.pipeline.checks import check, gear_warnings, load_warnings
from asymgear.pipeline.result import ThreeD
from asymgear.pipeline.run import PAIR, Job, run
from asymgear.solver.root_stress import RootStress
from asymgear.solver.solid import Face, FaceStress
from tests.support.designs import example


@pytest.fixture(scope="module")
def result():
    return run(PAIR, example("fzg-c"), Job(mesh_cycles=False))


@pytest.mark.parametrize(
    ("root", "contact", "warned"),
    [(2490, 3990, False), (2510, 1000, True), (300, 4010, True), (0.51, 50, False), (0.49, 50, True)],
)
def test_a_stress_that_points_to_a_wrong_unit(root, contact, warned):
    assert [warning.key for warning in load_warnings(root, contact)] == ["load.torque"] * warned


@pytest.mark.parametrize(
    ("baseline", "optimized", "warned"), [(0.0049, 0.0049, False), (0.0051, 0.001, True), (0.001, 0.0051, True)]
)
def test_an_unsettled_stress_of_either_fillet(result, baseline, optimized, warned):
    gear = result.pinion
    search = SimpleNamespace(stress=replace(gear.baseline, mesh_error=optimized), warnings=())
    warnings = gear_warnings(replace(gear, baseline=replace(gear.baseline, mesh_error=baseline), search=search))
    assert any(warning.key == "model.mesh_error" for warning in warnings) == warned


@pytest.mark.parametrize(("error", "warned"), [(0.029, False), (0.031, True)])
def test_an_unsettled_stress_in_3d(result, error, warned):
    settled = FaceStress(Face(30.0, 30.0), np.zeros(1), np.ones((2, 1)), 0.0)
    unsettled = replace(settled, mesh_error=error)
    three_d = ThreeD((settled, unsettled), (unsettled, settled))
    warnings = check(result.train, result.gears, result.meshes, three_d)
    assert [warning.member for warning in warnings if "3-D" in warning] == ["gear", "pinion"] * warned


@pytest.mark.parametrize(("ratio", "warned"), [(0.99, False), (1.01, True)])
def test_the_back_of_a_rim_that_carries_more_tension_than_the_fillet(result, monkeypatch, ratio, warned):
    monkeypatch.setattr(RootStress, "rim_stress", property(lambda stress: ratio * stress.tensile))
    assert any("The back of" in warning for warning in gear_warnings(result.pinion)) == warned


@pytest.mark.parametrize(("rise", "warned"), [(1.09, False), (1.11, True)])
def test_a_free_rim_that_adds_a_tenth_to_a_stress(result, monkeypatch, rise, warned):
    monkeypatch.setattr("asymgear.solver.root_stress.rim_share", lambda outline: 1.0)
    monkeypatch.setattr(RootStress, "rim_stress", 0.0)
    solid = result.pinion.baseline
    thin = replace(solid, rim=replace(solid, surface=rise * solid.surface))
    warnings = gear_warnings(replace(result.pinion, baseline=thin))
    assert any(warning.key == "model.bore_support" for warning in warnings) == warned
