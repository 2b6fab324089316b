"""Values set over those of a file, by dotted key."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from pydantic import BaseModel

from asymgear.design.document import Document, KeyProblem, folded
from asymgear.design.keys import KeyPath, every_key, key_path, nearest
from asymgear.design.reading import read_value
from asymgear.design.tables import DesignFile
from asymgear.design.validation import respelt
from asymgear.errors import InputError
from asymgear.geometry.spec import TIP_KEYS

_ALTERNATIVES = (
    ("pair.module", "pair.diametral_pitch"),
    ("pair.coast_angle", "pair.asymmetry_factor"),
    ("pair.tooth_thickness", "pair.thickness_ratio"),
    ("pair.thickness_ratio", "pair.balance"),
    ("pair.backlash", "rack.thickness_allowance"),
    (*(f"pair.{key}" for key in TIP_KEYS), "rack.addendum_factor"),
    ("load.torque", "load.power"),
    ("planetary.module", "planetary.diametral_pitch", "planetary.center_distance"),
    ("planetary.coast_angle", "planetary.asymmetry_factor"),
    ("planetary.tooth_thickness", "planetary.thickness_ratio"),
    tuple(f"planetary.{key}" for key in TIP_KEYS),
)
_DIRECT_SIZES = ("pair.module", "pair.diametral_pitch", "pair.center_distance")


def read_settings(settings: list[str] | None) -> dict[str, Any]:
    """Overrides from texts of the form `table.key=value`. An empty value removes the key."""
    overrides = {}
    for setting in settings or ():
        key, equals, text = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f'--set "{setting}": write table.key=value, as in --set pair.drive_angle=30.')
        overrides[key.strip()] = read_value(text) if text.strip() else None
    return overrides


def overridden(document: Document, overrides: Mapping[str, Any], model: type[BaseModel] = DesignFile) -> Document:
    """The document with these values. None removes a key, and one of several alternatives replaces the others."""
    document = respelt(document, model)
    values, problems = dict(document.values), list(document.problems)
    changes = {key_path(str(key), model): value for key, value in overrides.items()}
    rack = changes.get(("rack",), values.get("rack")) is not None or any(
        path[0] == "rack" and value is not None for path, value in changes.items()
    )
    groups = _ALTERNATIVES if rack else (*_ALTERNATIVES, _DIRECT_SIZES)
    chosen = {".".join(path) for path, value in changes.items() if value is not None and value is not False}
    for key in {key for group in groups if chosen.intersection(group) for key in group} - chosen:
        _remove(values, tuple(key.split(".")))
    for path, value in sorted(changes.items(), key=lambda change: len(change[0])):
        if value is not None:
            _put(values, path, value)
        elif not _remove(values, path) and path not in every_key(model):
            problems.append(KeyProblem(".".join(path), f"unknown key. {nearest(path, model)}"))
    marked = document.overridden | {folded(".".join(path)) for path in changes}
    return replace(document, values=values, problems=tuple(problems), overridden=marked)


def _put(values: dict[str, Any], path: KeyPath, value: Any) -> None:
    for name in path[:-1]:
        values[name] = dict(values[name]) if isinstance(values.get(name), Mapping) else {}
        values = values[name]
    values[path[-1]] = value


def _remove(values: dict[str, Any], path: KeyPath) -> bool:
    for name in path[:-1]:
        if not isinstance(values.get(name), Mapping):
            return False
        values[name] = dict(values[name])
        values = values[name]
    return values.pop(path[-1], None) is not None
