import numpy as np
import pytest

from asymgear.errors import InputError
from asymgear.studies.outline_import import reading, table
from asymgear.studies.outline_import.reading import read_drawing

POINTS = np.round(np.linspace(-3, 5, 30) + 1j * (1200 + np.linspace(-3, 5, 30) ** 2), 3)


def rows(form, decimal="."):
    return "".join(form.format(x=p.real, y=p.imag, n=k + 1).replace(".", decimal) + "\n" for k, p in enumerate(POINTS))


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "pignon é.csv"
    path.write_bytes(text.encode(encoding))
    return read_drawing(path)


FORMS = {
    "bare": (rows("{x},{y}"), None),
    "ours": ("x_mm,y_mm\n" + rows("{x:.9f},{y:.9f}"), "mm"),
    "semicolons": ("sep=;\nX [mm];Y [mm]\n" + rows("{x};{y}", ","), "mm"),
    "quoted decimal commas": ('"x","y"\n' + rows('"{x}","{y}"', ","), None),
    "tabs and units": (rows("{x}in\t{y}in\t0in"), "inches"),
    "spaces": ("X (mm)   Y (mm)\n" + rows("  {x:12.4f} {y:12.4f}"), "mm"),
    "spaces and decimal commas": (rows("{x:.3f} {y:.3f}", ","), None),
    "comma and space": (rows("{x}, {y}, 0.0"), None),
    "titles": ("Pinion, rev 2\n23,1.0\n\nNo,X (in),Y (in),Z\n" + rows("{n},{x},{y},0") + ",,\nTotal,30\n", "inches"),
    "row of units": ("x;y\nmm;mm\n" + rows("{x};{y};"), "mm"),
    "y first": ("Y,X\n" + rows("{y},{x}"), None),
    "counted": (rows("{n};{x};{y};0", ","), None),
    "labelled": (rows("P{n},{x},{y}"), None),
    "exponents": (rows("{x:.8E},{y:.8E}"), None),
    "thousands": (rows("{x:.3f};{y:_.3f}", ",").replace("_", "."), None),
    "typographic minus": (rows("{x};{y}").replace("-", "−"), None),
    "comments": ("# exported\n" + rows("{x},{y}").replace("\n", "\n# 2, 3\n\n", 1), None),
}


@pytest.mark.parametrize("form", FORMS)
def test_tables_as_they_are_written(tmp_path, form):
    text, unit = FORMS[form]
    drawing = read(tmp_path, text)
    assert drawing.polylines[0] == pytest.approx(POINTS, abs=1e-9)
    assert drawing.unit == unit
    assert drawing.noise == pytest.approx(0.001 / 12**0.5)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(tmp_path, encoding):
    text = ("Zahnlücke\nx;y\n" + rows("{x};{y}", ",")).replace("\n", "\r\n")
    assert read(tmp_path, text, encoding).polylines[0] == pytest.approx(POINTS)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no rows with two numbers"),
        (rows("{x:.3f},{y:.3f}", ","), "decimal marks"),
        (rows("{x},{y},{x}"), "Name two of them"),
        ("x_mm,y_in\n" + rows("{x},{y}"), "both inches and mm"),
        ("x,y\n1.5,2.5\n1.6,\n" + rows("{x},{y}"), "line 3"),
        ("x,y\n1.5,2.5\n1.6,2,7\n" + rows("{x},{y}"), "line 3"),
        ("x,y\nn/a,1\n" + rows("{x},{y}"), "line 2"),
        ("x,y\nNaN,1\n" + rows("{x},{y}"), "line 2"),
        (rows("{x},{y}") + "#REF!,#REF!\n", "line 31"),
        (rows("{x},{y}") + "1e999,0\n", "finite"),
        ("AC1032", "DWG"),
        ("PK\x03\x04", "workbook"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"pignon é.csv: .*{cause}"):
        read(tmp_path, text)


def test_limits(tmp_path, monkeypatch):
    large = tmp_path / "large.dxf"
    with large.open("wb") as file:
        file.truncate(reading.MOST_BYTES + 1)
    with pytest.raises(InputError, match="limit is 40 MB"):
        read_drawing(large)
    monkeypatch.setattr(table, "MOST_POINTS", 29)
    with pytest.raises(InputError, match="too many points; the limit is 29"):
        read(tmp_path, rows("{x},{y}"))


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_drawing(tmp_path / "none.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_drawing(tmp_path)
