"""Completing the DXF text that simple gear generators write, so that ezdxf reads it."""

from collections.abc import Iterator

from asymgear.errors import InputError

Tag = tuple[int, str]
"""A group code and its value."""

_SUBCLASSES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline", "ELLIPSE": "AcDbEllipse"}
_COMMON_CODES = {6, 8, 48, 60, 62, 67, 370}  # line type, layer, visibility, colour and the like
_MARKER, _COMMENT = 100, 999
_SECTION, _END_OF_SECTION, _END_OF_FILE = (0, "SECTION"), (0, "ENDSEC"), (0, "EOF")


def completed(text: str) -> str:
    """The text with the subclass markers and end marks that it lacks. Raises InputError where it is cut short."""
    records = _records(text)
    if not records:
        raise InputError("is empty.")
    if records[-1][0] not in (_END_OF_SECTION, _END_OF_FILE):
        raise InputError("is a damaged DXF file (it ends within a section, and may be cut short). Export it again.")
    if not any(record[0] == _SECTION for record in records):
        records.insert(0, [_SECTION, (2, "ENTITIES")])
    if any(record[0][1] in _SUBCLASSES for record in records):
        records = _as_r2000(records)
    tags: list[Tag] = []
    in_section = in_polyline = False
    for record in records:
        kind = record[0][1]
        if in_polyline and kind not in ("VERTEX", "SEQEND"):
            tags.append((0, "SEQEND"))
        if in_section and kind in ("SECTION", "EOF"):
            tags.append(_END_OF_SECTION)
        in_polyline = kind in ("POLYLINE", "VERTEX")
        in_section = kind == "SECTION" or (in_section and kind not in ("ENDSEC", "EOF"))
        tags += _completed_entity(record) if kind != "EOF" else []
    return "".join(f"{code}\n{value}\n" for code, value in [*tags, _END_OF_FILE])


def _records(text: str) -> list[list[Tag]]:
    """The tags up to the end of the file without comments, in groups that each begin with a code 0."""
    records: list[list[Tag]] = []
    for code, value in _tags(text):
        if code == 0:
            records.append([(0, value.strip().upper())])
            if records[-1][0] == _END_OF_FILE:
                break
        elif records and code != _COMMENT:
            records[-1].append((code, value.strip()))
    return records


def _tags(text: str) -> Iterator[Tag]:
    lines = enumerate(text.split("\n"), 1)
    for number, line in lines:
        if line.strip():  # a value may be empty, but a blank line is never a code
            try:
                code = int(line)
            except ValueError:
                cause = f"line {number} should hold a group code, not {line.strip()[:30]!r}"
                raise InputError(f"is a damaged DXF file ({cause}). Export it again.") from None
            yield code, next(lines, (0, ""))[1]


def _as_r2000(records: list[list[Tag]]) -> list[list[Tag]]:
    """The records with a header of R2000 or later. In an R12 file ezdxf drops the flags of the newer entities."""
    version = [(9, "$ACADVER"), (1, "AC1015")]
    header = next((record for record in records if record[:2] == [_SECTION, (2, "HEADER")]), None)
    if header is None:
        return [[_SECTION, (2, "HEADER"), *version], *records]
    if any(code == 1 and value.startswith("AC10") and value > "AC1009" for code, value in header):
        return records
    rest = [tag for tag in header[2:] if tag != version[0] and not (tag[0] == 1 and tag[1].startswith("AC"))]
    return [[*header[:2], *version, *rest] if record is header else record for record in records]


def _completed_entity(record: list[Tag]) -> list[Tag]:
    """The record with its tags in the order, and under the markers, that ezdxf expects."""
    head, *tags = record
    if head[1] == "LINE":  # some give both x before both y
        ends = sorted((tag for tag in tags if 10 <= tag[0] <= 31), key=lambda tag: (tag[0] % 10, tag[0]))
        return [head, *(tag for tag in tags if not 10 <= tag[0] <= 31 and tag[0] != _MARKER and tag[0] < 1000), *ends]
    if head[1] not in _SUBCLASSES or sum(code == _MARKER for code, _ in tags) >= 2:
        return record
    common = [tag for tag in tags if tag[0] in _COMMON_CODES]
    own = [tag for tag in tags if tag[0] not in _COMMON_CODES and tag[0] not in (5, _MARKER)]
    return [head, (_MARKER, "AcDbEntity"), *common, (_MARKER, _SUBCLASSES[head[1]]), *own]
