"""Outlines written as other programs write them."""

from functools import cache

import ezdxf
import numpy as np

from asymgear.design.design import load_design
from asymgear.export.cad.options import Part
from asymgear.export.cad.profile import profile_of
from asymgear.geometry.pair import Member
from asymgear.pipeline.train import LoadedPair
from asymgear.studies.outline_import.flanks import DesignFlanks

PAIR = {"teeth": [23, 41], "module": 1.0, "drive_angle": 30.0, "coast_angle": 20.0, "face_width": 10.0}


@cache
def model_of(**changes):
    pair = PAIR | {key: list(value) if isinstance(value, tuple) else value for key, value in changes.items()}
    return LoadedPair.of(load_design({"pair": pair, "load": {"torque": 10.0}, "search": {"method": "gradient"}}))


def pinion(**changes):
    return model_of(**changes).gearset.baselines[Member.PINION]


def template(**changes):
    return DesignFlanks.of(model_of(**changes).gearset.pair, Member.PINION)


def points_of(outline, part=Part.GEAR, tolerance=1e-4):
    return profile_of(outline, part).points(tolerance)


def xy(points):
    return [(point.real, point.imag) for point in np.atleast_1d(points).tolist()]


def write_csv(path, points, decimals=9, header="x,y"):
    path.write_text(f"{header}\n" + "".join(f"{x:.{decimals}f},{y:.{decimals}f}\n" for x, y in xy(points)))
    return path


def write_drawing(path, draw, units=4, version="R2000", fmt="asc"):
    """`draw` is given the model space."""
    document = ezdxf.new(version, units=units)
    draw(document.modelspace())
    document.saveas(path, fmt=fmt)
    return path


def add_lines(layout, points, rng):
    """One LINE a chord, in any order and direction."""
    for index in rng.permutation(len(points) - 1):
        layout.add_line(*xy(points[index : index + 2][:: rng.choice([1, -1])]))
