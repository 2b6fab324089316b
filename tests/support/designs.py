"""Designs for tests."""

import asymgear
from asymgear.examples import example_path
from asymgear.pipeline.train import LoadedPair


def example(name, overrides=None):
    return asymgear.load_design(example_path(name), overrides)


def design(teeth, drive_angle=20.0, module=1.0, rack=None, tables=None, **pair):
    pair = {"teeth": list(teeth), "module": module, "drive_angle": drive_angle, "face_width": 10.0} | pair
    document = {"pair": {key: value for key, value in pair.items() if value is not None}, "load": {"torque": 5.0}}
    return asymgear.load_design(document | ({} if rack is None else {"rack": rack}) | (tables or {}))


def gearset(*arguments, **keys):
    return LoadedPair.of(design(*arguments, **keys)).gearset


def example_model(name, overrides=None):
    return LoadedPair.of(example(name, overrides))
