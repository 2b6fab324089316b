"""What a study varies: a key of the design file, with its list or range of values in the file's units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import BaseModel, TypeAdapter, ValidationError

from asymgear.design.keys import Key, KeyPath, adapter_of, every_key, fold, key_path, nearest
from asymgear.design.tables import DesignFile

_GEARS = ("pinion", "gear")
_STANDARD_SIZES = (("pair", "module"), ("pair", "diametral_pitch"), ("pair", "circular_pitch"))
_RANGE_KEYS = ("from", "to", "step", "count")
_EXAMPLE = "{ from = 26, to = 34, step = 2 }"
_RESOLUTION = 4  # decimal digits of the span that a sampled value keeps


@dataclass(frozen=True)
class VariedKey:
    """A key of the design file, for both gears or for one."""

    path: KeyPath
    gear: int | None
    """Given where only one gear's value is varied."""

    @property
    def name(self) -> str:
        return ".".join(self.path if self.gear is None else (*self.path, _GEARS[self.gear]))

    @property
    def key(self) -> Key:
        return every_key(DesignFile)[self.path]


@dataclass(frozen=True)
class Axis:
    """The values of one varied key: a list of `choices`, or else a range from `low` to `high`."""

    target: VariedKey
    count: int | None
    """The number of values; None for a range without steps."""
    choices: tuple[Any, ...] = ()
    low: float = 0.0
    high: float = 0.0
    refinable: bool = False
    """Whether refinement may take any number from `low` to `high`."""

    @property
    def name(self) -> str:
        return self.target.name

    def value(self, index: int) -> Any:
        if self.choices:
            return self.choices[index]
        assert self.count
        value = self.low + (self.high - self.low) * index / (self.count - 1)
        return round(value) if self.target.key.scalar is int else float(f"{value:.12g}")

    def sample(self, share: float) -> Any:
        """The value at a share of the axis, from 0 up to 1."""
        if self.count is None:
            return self.nearest(self.low + share * (self.high - self.low))
        return self.value(min(int(share * self.count), self.count - 1))

    def nearest(self, number: float) -> float:
        """Clip a number to the axis's span, and round it so that it is short enough to read."""
        if self.target.key.scalar is int:
            return round(min(max(number, self.low), self.high))
        digits = _RESOLUTION - math.floor(math.log10(self.high - self.low))
        return min(max(round(number, digits), self.low), self.high)

    @property
    def written(self) -> list[Any] | dict[str, Any]:
        if self.choices:
            return list(self.choices)
        return {"from": self.low, "to": self.high} | ({"count": self.count} if self.count else {})


def read_target(dotted: str) -> VariedKey:
    """Find the key that a dotted name means. Raises ValueError, with advice, where it cannot be varied."""
    path, gear = key_path(dotted, DesignFile), None
    if len(path) > 2 and fold(path[-1]) in _GEARS:
        path, gear = path[:-1], _GEARS.index(fold(path[-1]))
    key = every_key(DesignFile).get(path)
    if key is None:
        raise ValueError(f"unknown key. {nearest(path, DesignFile)}")
    if key.table or len(path) < 2:
        raise ValueError('cannot be varied. Name a key of a table, as in "pair.drive_angle"')
    if gear is not None and not key.per_gear:
        raise ValueError(f'has one value for the pair. Write "{".".join(path)}"')
    return VariedKey(path, gear)


def is_range(value: Any) -> bool:
    return isinstance(value, Mapping) and not any(isinstance(item, Mapping | list) for item in value.values())


def read_axis(target: VariedKey, given: Any) -> Axis:
    """Read a list or a range of values. Raises ValueError with the cause of a refusal."""
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, Mapping):
        return _range(target, {fold(str(name)): value for name, value in given.items()})
    if not isinstance(given, list | tuple | range) or not given:
        raise ValueError(f"needs a list of values, as in [26, 30, 34], or a range, as in {_EXAMPLE}")
    choices = tuple(_value(target, item) for item in given)
    if len({str(choice) for choice in choices}) < len(choices):
        raise ValueError("has a value twice. Give each once")
    if len(choices) > 1 and all(isinstance(c, float) for c in choices) and target.path not in _STANDARD_SIZES:
        return Axis(target, len(choices), choices, min(choices), max(choices), refinable=True)
    return Axis(target, len(choices), choices)


def _range(target: VariedKey, given: dict[str, Any]) -> Axis:
    if target.key.scalar not in (int, float):
        raise ValueError("is no number, so it takes a list and no range")
    if not {"from", "to"} <= set(given) <= set(_RANGE_KEYS) or len(given) == len(_RANGE_KEYS):
        raise ValueError(f"a range has from, to, and either step or count, as in {_EXAMPLE}")
    low, high = (_number(target, given[end]) for end in ("from", "to"))
    if not 0 < high - low < math.inf:
        raise ValueError(f"from ({low:g}) must be below to ({high:g})")
    whole, count = target.key.scalar is int, given.get("count")
    if "step" in given or (whole and count is None):
        step = _number(target, given.get("step", 1))
        if not 1e-300 * (high - low) < step <= (high - low) * (1 + 1e-9):
            raise ValueError(f"step must be above 0 and at most {high - low:g}, not {step:g}")
        count = math.floor((high - low) / step + 1e-9) + 1
        high = low + (count - 1) * step if whole else float(f"{low + (count - 1) * step:.12g}")
    elif count is not None and (type(count) is not int or count < 2 or (whole and count > high - low + 1)):
        raise ValueError("count must be a whole number from 2" + (f" to {high - low + 1}" if whole else " up"))
    refinable = count == high - low + 1 if whole else count is None or target.path not in _STANDARD_SIZES
    return Axis(target, count, low=low, high=high, refinable=refinable)


def _number(target: VariedKey, given: Any) -> Any:
    value = _value(target, given)
    if type(value) not in (int, float):
        raise ValueError('a range runs between single numbers. To vary one gear, add ".pinion" or ".gear" to the key')
    return value


def _value(target: VariedKey, given: Any) -> Any:
    """One value, without a unit. A number outside the key's limits passes: it makes an infeasible design."""
    key = target.key
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, list | tuple):
        if not key.per_gear or target.gear is not None or len(given) != 2:
            raise ValueError("each value must be a single one" + (", or [pinion, gear]" if key.per_gear else ""))
        return [_value(VariedKey(target.path, gear), item) for gear, item in enumerate(given)]
    if type(given) in (int, float) and key.scalar in (int, float) and abs(given) < 1e18 and key.scalar(given) == given:
        return key.scalar(given)
    try:
        value = _adapter(target.path).validate_python(given)
    except ValidationError as error:
        cause = error.errors()[0]["msg"].removeprefix("Value error, ")
        raise ValueError(f"{str(given)[:40]} is no value of this key: {cause[0].lower()}{cause[1:]}") from error
    value = value[0] if isinstance(value, tuple) else value
    if value is None and key.word is None:
        raise ValueError("a value is empty")
    return key.word if value is None else getattr(value, "value", value)


def _adapter(path: KeyPath) -> TypeAdapter[Any]:
    table: type[BaseModel] | None = every_key(DesignFile)[path[:-1]].table
    assert table
    return adapter_of(table.model_fields[path[-1]])
