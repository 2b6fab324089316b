import re

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from asymgear.export.cad.options import ExportOptions, Part, Unit
from asymgear.export.cad.points import write_sldcrv
from tests.support.outlines import deviation, distance, outline_of, true_points


def read(path, unit="mm"):
    *rows, rest = path.read_bytes().decode("ascii").split("\r\n")
    assert rest == ""
    matches = [re.fullmatch(rf"(-?[\d.]+){unit}\t(-?[\d.]+){unit}\t0{unit}", row) for row in rows]
    return np.array([complex(float(match[1]), float(match[2])) for match in matches])


def spline(points, ends):
    along = np.append(0, np.cumsum(np.abs(np.diff(points))))
    return CubicSpline(along, points, bc_type=ends)(np.linspace(along[:-1], along[1:], 6).T.ravel())


def test_the_whole_gear_is_closed_and_its_spline_is_within_tolerance_or_warned_of(outline, tmp_path):
    warnings = write_sldcrv(outline, tmp_path / "a.sldcrv")
    points = read(tmp_path / "a.sldcrv")
    assert points[0] == points[-1]
    assert np.abs(np.diff(points)).min() >= 0.01
    assert distance(points, true_points(outline)) < 3e-6 * outline.module
    assert bool(warnings) == (deviation(np.append(spline(points, "periodic"), points[0]), outline) > 2e-4)
    assert outline.module < 5 or not warnings


def test_sharp_corners_of_a_fine_gear_are_warned_of_and_its_space_is_not(tmp_path):
    outline = outline_of("ring")
    (warning,) = write_sldcrv(outline, tmp_path / "a.sldcrv")
    assert "--part space" in warning
    assert write_sldcrv(outline, tmp_path / "a.sldcrv", ExportOptions(Part.SPACE)) == []


@pytest.mark.parametrize("ends", ["natural", "not-a-knot"])
def test_a_space_in_inches(rating_run, ends, tmp_path):
    outline = rating_run.pinion.final.outline
    assert write_sldcrv(outline, tmp_path / "a.sldcrv", ExportOptions(Part.SPACE, Unit.INCH)) == []
    points = 25.4 * read(tmp_path / "a.sldcrv", "in")
    assert np.abs(points[[0, -1]]) == pytest.approx(109.802 / 2)
    assert distance(spline(points, ends), true_points(outline)) < 2e-4 * outline.module
