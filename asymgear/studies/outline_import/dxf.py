"""The visible lines of a DXF file's model space."""

import io
import logging
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf.filemanagement import read, readfile

from asymgear.errors import InputError
from asymgear.geometry.curves import Floats
from asymgear.studies.outline_import.drawing import (
    MOST_ENTITIES,
    MOST_POINTS,
    Drawing,
    check_coordinates,
    check_count,
    rounding_noise,
)
from asymgear.studies.outline_import.entities import sample

_UNITS = {1: "inches", 2: "feet", 4: "mm", 5: "cm", 6: "metres", 13: "microns"}
_AUXILIARY = re.compile(r"cent(er|re)|dash|phantom|hidden|divide|dot", re.IGNORECASE)  # line types
_DEEPEST_BLOCK = 16
_CENTERS = 3

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # its remarks on handles are of no use to a reader


@dataclass
class _Content:
    """What a block or the model space draws."""

    strokes: list[Floats] = field(default_factory=list)
    circles: list[tuple[float, Floats]] = field(default_factory=list)
    """The radius and centre of each arc."""
    points: int = 0

    def add(self, strokes: list[Floats]) -> None:
        self.strokes += strokes
        self.points += sum(map(len, strokes))
        check_count(self.points, MOST_POINTS, "points")
        check_count(len(self.strokes), MOST_ENTITIES, "entities")


class _Walk:
    """Samples each block once, however often it is inserted."""

    def __init__(self, document: Any) -> None:
        self._layers = {layer.dxf.name.lower(): layer for layer in document.layers}
        self._blocks: dict[str, _Content] = {}
        self.given: list[Floats] = []
        self.sampled = 0

    def content(self, entities: Iterable[Any], depth: int = 0) -> _Content:
        content = _Content()
        for entity in entities:
            if entity.dxftype() == "INSERT":
                if self._is_drawn(entity):
                    self._insert(entity, content, depth)
            elif (found := sample(entity)) and len(found.points) > 1:
                if entity.dxftype() in ("ARC", "CIRCLE"):
                    content.circles.append((entity.dxf.radius, np.array(entity.ocs().to_wcs(entity.dxf.center).xyz)))
                if self._is_drawn(entity):
                    content.add([found.points])
                    self.given.append(found.given)
                self.sampled += len(found.points)
                check_count(self.sampled, MOST_POINTS, "points")
        return content

    def _is_drawn(self, entity: Any) -> bool:
        """False for what is hidden, and for centre lines and pitch circles drawn in broken lines."""
        layer, style = self._layers.get(entity.dxf.layer.lower()), entity.dxf.linetype
        if layer is not None and style.upper() == "BYLAYER":
            style = layer.dxf.linetype
        hidden = entity.dxf.invisible or (layer is not None and (layer.is_off() or layer.is_frozen()))
        return not hidden and not _AUXILIARY.search(style)

    def _insert(self, insert: Any, content: _Content, depth: int) -> None:
        name, block = insert.dxf.name, insert.block()
        if block is None:
            raise InputError(f"inserts the block {name[:40]!r}, which it does not define.")
        if depth >= _DEEPEST_BLOCK:
            raise InputError(f"has a block that holds itself, or blocks nested more than {_DEEPEST_BLOCK} deep.")
        if name not in self._blocks:
            self._blocks[name] = self.content(block, depth + 1)
        inner = self._blocks[name]
        if not inner.strokes:
            return
        check_count(insert.mcount * len(inner.strokes), MOST_ENTITIES, "entities")
        check_count(insert.dxf.row_count * insert.dxf.column_count, MOST_ENTITIES, "entities")
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(copy.matrix44().rows()))[:, :3]
            content.add([stroke @ matrix[:3] + matrix[3] for stroke in inner.strokes])
            content.circles += [(radius, center @ matrix[:3] + matrix[3]) for radius, center in _largest(inner.circles)]


def _largest(circles: list[tuple[float, Floats]]) -> list[tuple[float, Floats]]:
    distinct = {tuple(np.round(center, 6)): (radius, center) for radius, center in sorted(circles, key=lambda c: c[0])}
    return sorted(distinct.values(), key=lambda circle: -circle[0])[:_CENTERS]


def read_dxf(source: str | Path) -> Drawing:
    """From the text of a file, or the path of a binary one."""
    try:
        with np.errstate(all="ignore"):
            return _drawing(readfile(source) if isinstance(source, Path) else read(io.StringIO(source)), source)
    except InputError:
        raise
    except Exception as error:  # on a damaged file ezdxf raises errors of every kind
        cause = " ".join(str(error).split())[:120].rstrip(".") or "it ends too soon"
        raise InputError(f"is a damaged DXF file ({cause}). Export it again.") from error


def _drawing(document: Any, source: str | Path) -> Drawing:
    walk = _Walk(document)
    content = walk.content(document.modelspace())
    if not content.strokes:
        raise InputError(
            "has no visible, continuous lines, arcs, polylines or splines in its model space. "
            "Export the sketch or the face; explode regions and hatches."
        )
    check_coordinates(np.concatenate(content.strokes))
    given = np.concatenate(walk.given)
    # The points of a curve share the errors of the few that define it, and so count for less.
    noise = rounding_noise(given) * math.sqrt(min(walk.sampled / len(given), 6))
    declared = isinstance(source, Path) or "$INSUNITS" in source  # ezdxf fills in a missing header
    return Drawing(
        tuple(stroke[:, 0] + 1j * stroke[:, 1] for stroke in content.strokes),
        _UNITS.get(document.header.get("$INSUNITS")) if declared else None,
        noise,
        tuple(complex(*center[:2]) for _, center in _largest(content.circles) if np.abs(center).max() < 1e9),
    )
