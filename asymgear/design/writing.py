"""Checked tables as plain values, and as the text of a TOML file."""

from collections.abc import Mapping
from enum import Enum
from typing import Any

import tomli_w
from pydantic import BaseModel

from asymgear.design.keys import keys_of


def toml_of(document: Mapping[str, Any], heading: str = "") -> str:
    """The TOML text of a document, with each list on one line."""
    tables = {key: value for key, value in document.items() if isinstance(value, Mapping)}
    lines = [f"{key} = {literal(value)}\n" for key, value in document.items() if key not in tables]
    own = (f"\n[{heading}]\n" if heading and lines else "") + "".join(lines)
    return own + "".join(toml_of(table, f"{heading}.{key}".lstrip(".")) for key, table in tables.items())


def literal(value: Any) -> str:
    """The TOML text of one value."""
    if isinstance(value, list):
        return f"[{', '.join(map(literal, value))}]"
    return tomli_w.dumps({"value": value}).removeprefix("value = ").strip()


def plain_tables(values: Mapping[str, Any], model: type[BaseModel]) -> dict[str, Any]:
    """The model's keys in its order, without empty values and tables. A key's word stands for its None."""
    result: dict[str, Any] = {}
    for name, key in keys_of(model).items():
        value = values.get(name)
        if (value is None and not (key.word and name in values)) or value == []:
            continue
        if key.table is None:
            result[name] = _value(value, key.word)
        elif table := plain_tables(value or {}, key.table):
            result[name] = table
    return result


def _value(value: Any, word: str | None) -> Any:
    if isinstance(value, tuple | list):
        return [_value(item, word) for item in value]
    if isinstance(value, Enum):
        return value.value
    return word if value is None else value.item() if hasattr(value, "item") else value
