"""`export_run`: a finished run as files for CAD, the workshop and other solvers."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from asymgear.api.kinds import open_run
from asymgear.design.arguments import one_of
from asymgear.design.quantities import KeyUnit, read_number
from asymgear.errors import InputError, Message
from asymgear.export.cad.options import DEFAULT_TOLERANCE, ExportOptions, Part, Unit
from asymgear.export.files import refuse_overwrite
from asymgear.export.formats import FORMATS, Request, Subject, Writer
from asymgear.storage.folder import add_to_manifest

EXPORT_FOLDER = "export"
GivenLength = float | str
"""A length in the unit of the files, or text with its own unit."""
TOLERANCES = (1e-6, 1e-2)
"""The finest and the coarsest export tolerance, in modules."""
_IN_MODULES = re.compile(r"(.*?)\s*modules?\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Export:
    files: tuple[Path, ...]
    warnings: tuple[Message, ...]


def export_run(
    run: str | PathLike[str],
    format: str | Sequence[str],
    *,
    out: str | PathLike[str] | None = None,
    part: str = "gear",
    unit: str = "mm",
    tolerance: GivenLength | None = None,
    r12: bool = False,
    pin: GivenLength | Sequence[GivenLength] | None = None,
    overwrite: bool = False,
) -> Export:
    """Write a run's final gears in one format or several, and return the files and the warnings.

    Args:
        run: The folder of a finished run.
        format: One or several of dxf, dxf-arcs, step, csv, sldcrv, svg, cutter, inp and datasheet.
        out: The folder to write to; by default `export` in the run's folder.
        part: "gear", "tooth" or "space".
        unit: The unit of the files, "mm" or "in".
        tolerance: How far a written curve may leave the true one: in `unit`, or text with a unit.
            The default is "0.0002 modules".
        r12: Whether dxf-arcs is written as DXF R12.
        pin: The data sheet's pin diameter, one for all gears or one for each: in `unit`, or text with a unit.
            By default it is chosen to fit.
        overwrite: Whether existing files may be replaced.
    """
    names, chosen = _format_names(format), Part(one_of("part", part, Part))
    given = {"part": chosen is not Part.GEAR, "tolerance": tolerance is not None, "r12": r12, "pin": pin is not None}
    _refuse_unused([setting for setting in given if given[setting]], names)
    saved = open_run(Path(run))
    subject, length = Subject(saved.train, saved.outlines), read_unit(unit)
    pins = read_pins(pin, [gear.name for gear in saved.train.gears], length)
    warnings = list(_baseline_warnings(subject))
    options = ExportOptions(chosen, length, read_tolerance(tolerance, subject.outlines[0].module, length), r12)
    folder = Path(run) / EXPORT_FOLDER if out is None else Path(out)
    writers: dict[Path, Writer] = {}
    for name in names:
        own = options if "part" in FORMATS[name].settings else replace(options, part=Part.GEAR)
        writers |= {folder / file: write for file, write in FORMATS[name].files(subject, Request(own, pins))}
    refuse_overwrite(writers, overwrite)
    for path, write in writers.items():
        warnings += write(path) or ()
        add_to_manifest(Path(run), [path])
    return Export(tuple(writers), tuple(warnings))


def _baseline_warnings(subject: Subject) -> Iterator[Message]:
    for model, outline in zip(subject.train.gears, subject.outlines, strict=True):
        if outline is model.outline and model.mesh.gearset.tools:
            text = f"The run has no optimized fillet for the {model.name}: it is exported with the baseline fillet."
            yield Message(text, member=model.name)


def _format_names(format: str | Sequence[str]) -> list[str]:
    words = (format if isinstance(format, str) else ",".join(format)).split(",")
    return list(dict.fromkeys(one_of("format", word, FORMATS) for word in words))


def _refuse_unused(settings: list[str], names: list[str]) -> None:
    for setting in settings:
        takers = [name for name, entry in FORMATS.items() if setting in entry.settings]
        if not set(takers) & set(names):
            raise InputError(f"has no effect on {', '.join(names)}. It applies to {', '.join(takers)}.", key=setting)


def read_unit(unit: str) -> Unit:
    return Unit.INCH if str(unit).strip().lower() in ("inch", "inches") else Unit(one_of("unit", unit, Unit))


def read_tolerance(tolerance: GivenLength | None, module: float, unit: Unit) -> float:
    """The export tolerance in modules. Raises InputError where it is out of range."""
    if tolerance is None:
        return DEFAULT_TOLERANCE
    in_modules = _IN_MODULES.fullmatch(str(tolerance))
    size = module / unit.size
    factor = _positive("tolerance", in_modules[1]) if in_modules else _positive("tolerance", tolerance, unit) / size
    finest, coarsest = TOLERANCES
    if not finest * (1 - 1e-6) <= factor <= coarsest * (1 + 1e-6):
        raise InputError(
            f"{factor * size:g} {unit} is too {'fine' if factor < finest else 'coarse'}. It must be from "
            f"{finest:g} to {coarsest:g} modules, which here is {finest * size:g} to {coarsest * size:g} {unit}.",
            key="tolerance",
        )
    return factor


def read_pins(
    pin: GivenLength | Sequence[GivenLength] | None, names: list[str], unit: Unit
) -> tuple[float, ...] | None:
    """A diameter in mm for each of the named gears; one value serves them all."""
    if pin is None:
        return None
    given = [pin] if isinstance(pin, str) or not isinstance(pin, Sequence) else list(pin)
    if len(given) not in (1, len(names)):
        raise InputError(f"takes one diameter, or one for each of {', '.join(names)}, not {len(given)}.", key="pin")
    return tuple(unit.size * _positive("pin", each, unit) for each in given * (len(names) // len(given)))


def _positive(key: str, value: GivenLength, unit: Unit | None = None) -> float:
    try:
        number = read_number(str(value), KeyUnit(unit, unit, "length") if unit else None, in_file=False)
    except ValueError as error:
        raise InputError(f"{error}.", key=key) from error
    if not 0 < number < math.inf:
        raise InputError(f"must be more than 0 and finite, not {value}.", key=key)
    return number
