"""An outline file of either kind, told apart by its content."""

import re
from pathlib import Path

from asymgear.design.reading import read_text
from asymgear.errors import InputError, located
from asymgear.studies.outline_import.drawing import MOST_BYTES, MOST_ENTITIES, Drawing, check_count
from asymgear.studies.outline_import.table import read_table

_BINARY_DXF = b"AutoCAD Binary DXF"
_DXF = re.compile(r"^[ \t]*0[ \t]*\n[ \t]*SECTION[ \t]*$", re.MULTILINE)
_OTHER_KINDS = {
    b"AC10": "a DWG drawing",
    b"PK\x03\x04": "a workbook or an archive",
    b"\xd0\xcf\x11\xe0": "a workbook or a CAD part",
    b"ISO-10303": "a STEP file",
    b"%PDF": "a PDF file",
    b"<?xml": "an SVG or XML file",
    b"<svg": "an SVG file",
}


def read_drawing(path: Path) -> Drawing:
    """Read a DXF file or a table of points. Raises InputError, naming the file, for anything else."""
    head = _head(path)
    for mark, kind in _OTHER_KINDS.items():
        if head.startswith(mark):
            raise InputError(f"is {kind}. Save the outline as DXF or CSV.", place=path)
    text = None if head.startswith(_BINARY_DXF) else read_text(path, MOST_BYTES)[0]
    with located(path):
        if text is not None and not _DXF.search(text[:100_000]) and path.suffix.lower() != ".dxf":
            return read_table(text)
        from asymgear.studies.outline_import.dxf import read_dxf

        if text is None:
            return read_dxf(path)
        check_count(text.count("\nLINE\n") + text.count("\nARC\n"), MOST_ENTITIES, "entities")
        return read_dxf(text)


def _head(path: Path) -> bytes:
    if path.exists() and not (path.is_file() or path.is_dir()):
        raise InputError("is not an ordinary file.", place=path)
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"is too large; the limit is {MOST_BYTES / 1e6:g} MB.", place=path)
        with path.open("rb") as file:
            return file.read(32)
    except OSError:
        return b""  # read_text names the cause
