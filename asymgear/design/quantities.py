"""Field types for the tables of a file. A number comes out in the file's own unit, whatever unit it was written in."""

from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from asymgear.design.units import KeyUnit, read_number


class FileTable(BaseModel):
    """A table of a file: frozen, and without room for unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid")


@dataclass(frozen=True)
class Measured:
    """Marks a finite number that may be written as text, with a unit if it has one."""

    unit: KeyUnit | None = None

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        number = core_schema.float_schema(strict=True, allow_inf_nan=False)
        return core_schema.no_info_before_validator_function(self._read, number)

    def _read(self, value: Any) -> Any:
        return read_number(value, self.unit) if isinstance(value, str) else value


@dataclass(frozen=True)
class OrWord:
    """Marks a number in whose place a word may stand. The word comes out as None."""

    word: str

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self._read, handler(source))

    def _read(self, value: Any) -> Any:
        return None if isinstance(value, str) and value.strip().lower() == self.word else value


def _whole(value: Any) -> Any:
    if isinstance(value, str):
        value = int(value) if value.isdecimal() and len(value) < 30 else read_number(value, None)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, bool) or not isinstance(value, int):
        raise ValueError("must be a whole number")
    return value


def _switch(value: Any) -> bool:
    words = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
    value = words.get(value.strip().lower()) if isinstance(value, str) else value
    if not isinstance(value, bool):
        raise ValueError("must be true or false")
    return value


def _one_serves_both(value: Any) -> Any:
    if not isinstance(value, list | tuple):
        return value, value
    if len(value) != 2:
        comma = " A decimal comma splits a number in two: use a decimal point." if len(value) > 2 else ""
        raise ValueError(f"takes one value or two, [pinion, gear], not a list of {len(value)}.{comma}")
    return value


T = TypeVar("T")
PerGear = Annotated[tuple[T, T], BeforeValidator(_one_serves_both)]
"""`[pinion, gear]`, or one value for both."""

Count = Annotated[int, BeforeValidator(_whole)]
Switch = Annotated[bool, BeforeValidator(_switch)]
Number = Annotated[float, Measured()]
Length = Annotated[float, Measured(KeyUnit("mm", "mm", "length"))]
Micrometres = Annotated[float, Measured(KeyUnit("µm", "um", "length"))]
PerInch = Annotated[float, Measured(KeyUnit("1/in", "1/in", "teeth per length"))]
Angle = Annotated[float, Measured(KeyUnit("degrees", "deg", "angle"))]
Torque = Annotated[float, Measured(KeyUnit("N·m", "N*m", "torque"))]
Power = Annotated[float, Measured(KeyUnit("kW", "kW", "power"))]
Speed = Annotated[float, Measured(KeyUnit("rpm", "rpm", "rotational speed"))]
Stress = Annotated[float, Measured(KeyUnit("MPa", "MPa", "stress"))]
Hours = Annotated[float, Measured(KeyUnit("h", "h", "time"))]
Seconds = Annotated[float, Measured(KeyUnit("s", "s", "time"))]
Viscosity = Annotated[float, Measured(KeyUnit("mm²/s", "mm^2/s", "kinematic viscosity"))]
Density = Annotated[float, Measured(KeyUnit("kg/m³", "kg/m^3", "density"))]
