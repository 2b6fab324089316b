"""The files are read back by svgelements."""

from xml.etree import ElementTree

import numpy as np
import pytest
import svgelements

from asymgear.export.cad.options import Body, ExportOptions, Part, Unit
from asymgear.export.cad.svg import write_svg
from tests.support.outlines import deviation, outline_of


def segments(path, name, count=60):
    """In mm on the page, with Y upward and the origin on the gear's axis."""
    svg = svgelements.SVG.parse(str(path), ppi=25.4)
    shape = next(element for element in svg.elements() if element.id == name)
    origin = complex(*svgelements.Matrix(svg.viewbox_transform).point_in_matrix_space((0, 0)))
    drawn = (segment for segment in shape.segments() if not isinstance(segment, svgelements.Move))
    return [np.conj(np.asarray(segment.npoint(np.linspace(0, 1, count))) @ [1, 1j] - origin) for segment in drawn]


@pytest.mark.parametrize("unit", Unit)
def test_the_outline_is_at_true_size_and_within_tolerance(outline, unit, tmp_path):
    write_svg(Body("gear", outline, 10.0, False), tmp_path / "a.svg", ExportOptions(unit=unit))
    line = np.concatenate(segments(tmp_path / "a.svg", "outline", 300 if outline.teeth == 2 else 60))
    assert deviation(line, outline) < 2e-4


@pytest.mark.parametrize("driver", [True, False])
def test_the_marks_show_the_drive_flanks_and_the_sense(rating_run, driver, tmp_path):
    write_svg(Body("pinion", rating_run.pinion.final.outline, 30.0, driver), tmp_path / "a.svg")
    flanks = np.array(segments(tmp_path / "a.svg", "drive-flanks", 9))
    radii = np.abs(flanks)
    profile_angle = np.arccos(50 * np.cos(np.radians(35)) / radii)
    start = np.angle(flanks) + np.tan(profile_angle) - profile_angle
    expected = np.pi / 2 + 8.168 / 100 + np.tan(np.radians(35)) - np.radians(35)
    assert np.abs(np.exp(20j * (start - expected)) - 1).max() < 2e-3
    assert len(set(np.round((start - expected) / (np.pi / 10)).ravel() % 20)) == 20
    arrow = segments(tmp_path / "a.svg", "rotation")
    assert (np.angle(arrow[0][-1] / arrow[0][0]) > 0) == driver
    assert arrow[1][0] == pytest.approx(arrow[0][-1])
    assert ("counter-clockwise" in (tmp_path / "a.svg").read_text(encoding="utf-8")) == driver


def test_a_name_stays_text(tmp_path):
    body = Body("gear", outline_of("ring"), 10.0, False, "Größe <b>&\x01\nzwei")
    write_svg(body, tmp_path / "a.svg", ExportOptions(Part.SPACE))
    assert ElementTree.parse(tmp_path / "a.svg").find("{*}title").text == "Größe <b>& zwei: gear"
