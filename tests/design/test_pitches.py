"""Sizes given as pitches, and numbers with a slash."""

import math
import re
import tomllib

import pytest

import asymgear
from asymgear.design.validation import read_settings
from asymgear.errors import InputError
from asymgear.studies.downsizing.study import scaled
from asymgear.studies.planetary.schema import load_stage
from asymgear.studies.sweep.reading import load_study
from tests.support.designs import design
from tests.support.rings import stage_tables


@pytest.mark.parametrize(
    "setting",
    [
        *("teeth=40/20", "teeth=20/40", "drive_angle=35/2", "drive_angle=35/20°", "drive_angle=35°/20°"),
        *("face_width=30/27", "face_width=27/30 mm", "face_width=3/2 in", "face_width=30 / 27", "module=2/1.5"),
        *("module=2/1", "module=1/2", "diametral_pitch=8/6", "circular_pitch=1/4", "top_land_factor=1/2"),
    ],
)
def test_a_slash_that_may_part_two_values_is_refused(setting):
    with pytest.raises(InputError, match="may be a fraction or two values"):
        design([20, 40]).with_values(read_settings([f"pair.{setting}"]))
    with pytest.raises(InputError, match="may be a fraction or two values"):
        load_stage(stage_tables(), read_settings([f"planetary.{setting}"]))


@pytest.mark.parametrize("written", ['"6/8"', "6/8", '"6/8 DP"'])
def test_two_pitches_are_refused_with_the_keys_of_the_stub_tooth(written, tmp_path):
    path = tmp_path / "stub.toml"
    path.write_text(
        f'[pair]\nteeth = [14, 40]\ndiametral_pitch = {written}\ndrive_angle = 20\nface_width = "1 in"\n'
        "[rack]\n[load]\ntorque = 100\n"
    )
    with pytest.raises(InputError) as refusal:
        asymgear.load_design(path)
    keys = dict(re.findall(r"(\w+) = (\d+(?:\.\d+)?)", str(refusal.value)))
    assert keys == {"diametral_pitch": "6", "addendum_factor": "0.75", "dedendum_factor": "0.9375"}


def test_the_stub_tooth_has_the_diameters_of_one_pitch_and_the_depth_of_the_other():
    rack = {"addendum_factor": 0.75, "dedendum_factor": 0.9375}
    stub = design([14, 40], module=None, diametral_pitch=6, face_width="1 in", rack=rack)
    result = asymgear.analyze(stub.with_values({"load.torque": 100}))
    assert result.pair.center_distance == pytest.approx(114.3)
    assert 2 * result.pair.gears[0].tip_circle == pytest.approx(25.4 * (14 / 6 + 2 / 8))
    assert result.pinion.baseline.tensile == pytest.approx(94.3, rel=0.005)


def test_a_circular_pitch_stands_in_for_the_module():
    module, pair = pytest.approx(6.35 / math.pi), design([20, 40]).with_values({"pair.circular_pitch": "1/4 in"})
    assert pair.pair.module == module
    assert asymgear.load_design(tomllib.loads(pair.to_toml())) == pair
    assert pair.with_values({"pair.diametral_pitch": 10}).pair.module == 2.54
    assert 2 * scaled(pair, 0.5, 1).pair.module == module
    assert load_stage(stage_tables(), {"planetary.circular_pitch": "0.25 in"}).spec.sun_mesh.module == module
    study = load_study(design([20, 40]).to_document() | {"sweep": {"pair.circular_pitch": ["0.25 in", 8]}})
    assert study.design({"pair.circular_pitch": study.axes[0].value(0)}).pair.module == module
    with pytest.raises(InputError, match=r"pair\.circular_pitch: .* conflicts with pair\.module"):
        design([20, 40], circular_pitch=6.35)
