"""From a design back to its file."""

import math
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass
from enum import Enum
from typing import TYPE_CHECKING, Any

import tomli_w
from pydantic import BaseModel

from asymgear.design.keys import keys_of
from asymgear.design.rules import LANTERN_KEYS, coast_angle_of, module_of, torque_of
from asymgear.design.settings import Load
from asymgear.design.tables import FORMAT, DesignFile
from asymgear.geometry.spec import Kind, PairSpec

if TYPE_CHECKING:
    from asymgear.design.design import Design


@dataclass(frozen=True)
class Stated:
    """The stand-in keys that a file used. They are written back while they hold, so that they go on holding."""

    diametral_pitch: float | None = None
    asymmetry_factor: float | None = None
    power: float | None = None
    coast_follows: bool = True
    """The file had no coast angle."""


def document_of(design: "Design", stated: Stated) -> dict[str, Any]:
    pair = _pair(design.pair, stated) | {"balance": design.balance}
    fillet = asdict(design.fillet)
    pinion, gear = map(asdict, design.materials)
    tables: dict[str, Any] = {
        "format": FORMAT,
        "name": design.name,
        "pair": pair,
        "rack": pair["rack"],
        "load": _load(design.load, stated),
        "material": {key: (pinion[key], gear[key]) for key in pinion},
        "fillet": fillet | fillet["limits"] | {"max_relief_angle": _degrees(design.fillet.limits.max_relief_angle)},
        "search": asdict(design.search),
        "model": asdict(design.model),
        "rating": design.rating.model_dump(),
    }
    if design.pair.kind is Kind.LANTERN:
        tables |= {name: {key: tables[name].get(key) for key in keys} for name, keys in LANTERN_KEYS.items()}
    return plain_tables(tables, DesignFile)


def toml_of(document: Mapping[str, Any], heading: str = "") -> str:
    """TOML with each list on one line."""
    tables = {key: value for key, value in document.items() if isinstance(value, Mapping)}
    lines = [f"{key} = {literal(value)}\n" for key, value in document.items() if key not in tables]
    own = (f"\n[{heading}]\n" if heading and lines else "") + "".join(lines)
    return own + "".join(toml_of(table, f"{heading}.{key}".lstrip(".")) for key, table in tables.items())


def literal(value: Any) -> str:
    """One value as TOML writes it."""
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    return tomli_w.dumps({"value": value}).removeprefix("value = ").strip()


def _preimage(value: float, convert: Callable[[float], float], estimate: float) -> float:
    """The shortest number that converts to exactly `value`; the estimate if there is none."""
    near = [estimate + step * math.ulp(estimate) / 2 for step in range(-4, 5)]
    return next((number for number in (float(f"{estimate:.15g}"), *near) if convert(number) == value), estimate)


def _degrees(angle: float) -> float:
    return _preimage(angle, math.radians, math.degrees(angle))


def _newton_metres(torque: float) -> float:
    return _preimage(torque, lambda number: 1000 * number, torque / 1000)


def _pair(pair: PairSpec, stated: Stated) -> dict[str, Any]:
    values = asdict(pair) | {"drive_angle": _degrees(pair.drive_angle), "coast_angle": _degrees(pair.coast_angle)}
    if stated.coast_follows and pair.coast_angle == coast_angle_of(stated.asymmetry_factor or 1, pair.drive_angle):
        values |= {"coast_angle": None, "asymmetry_factor": stated.asymmetry_factor}
    if stated.diametral_pitch and pair.module == module_of(stated.diametral_pitch):
        values |= {"module": None, "diametral_pitch": stated.diametral_pitch}
    return values


def _load(load: Load, stated: Stated) -> dict[str, Any]:
    values = asdict(load) | {"coast_torque": load.coast_torque and _newton_metres(load.coast_torque)}
    if stated.power and load.speed and load.torque == 1000 * torque_of(stated.power, load.speed):
        return values | {"torque": None, "power": stated.power}
    return values | {"torque": _newton_metres(load.torque)}


def plain_tables(values: Mapping[str, Any], model: type[BaseModel]) -> dict[str, Any]:
    """The model's keys in its order, without empty values and tables."""
    result: dict[str, Any] = {}
    for name, key in keys_of(model).items():
        value = values.get(name)
        if value is None:
            continue
        if key.table is None:
            result[name] = _value(value, key.word)
        elif table := plain_tables(value, key.table):
            result[name] = table
    return result


def _value(value: Any, word: str | None) -> Any:
    if isinstance(value, tuple | list):
        return [_value(item, word) for item in value]
    if isinstance(value, Enum):
        return value.value
    return word if value is None else value.item() if hasattr(value, "item") else value
