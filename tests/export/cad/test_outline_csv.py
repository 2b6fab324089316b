import re

import numpy as np
import pytest

from asymgear.export.cad.options import ExportOptions, Part, Unit
from asymgear.export.cad.points import write_outline_csv
from tests.support.outlines import deviation, distance, outline_of, polygon, true_points


def read(path):
    return np.loadtxt(path, delimiter=",", skiprows=1) @ [1, 1j]


def test_the_whole_gear_with_every_joint(outline, tmp_path):
    write_outline_csv(outline, tmp_path / "a.csv")
    header, *rows = (tmp_path / "a.csv").read_text().splitlines()
    assert header == "x_mm,y_mm"
    assert all(re.fullmatch(r"-?\d+\.\d{9},-?\d+\.\d{9}", row) for row in rows)
    points = read(tmp_path / "a.csv")
    assert len(set(points)) == len(points)
    assert polygon(points).exterior.is_ccw
    assert deviation(np.append(points, points[0]), outline) < 1e-4
    assert max(np.abs(points - curve.start).min() for curve in outline.curves) < 1e-9


def test_a_space_in_inches_runs_from_tip_corner_to_tip_corner(tmp_path):
    outline = outline_of("undercut")
    write_outline_csv(outline, tmp_path / "a.csv", ExportOptions(Part.SPACE, Unit.INCH))
    points = 25.4 * read(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().startswith("x_in,y_in\n")
    assert np.abs(points[[0, -1]]) == pytest.approx(35.0)
    assert np.abs(points).min() == pytest.approx(23.75)
    assert distance(points, true_points(outline)) < 2e-5
