"""`export_run`: a finished run as files for CAD, the workshop and other solvers."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path

from asymgear.design import units
from asymgear.design.arguments import one_of
from asymgear.errors import InputError
from asymgear.export.cad.options import DEFAULT_TOLERANCE, Body, ExportOptions, Part, Unit
from asymgear.export.files import refuse_overwrite
from asymgear.export.formats import FORMATS, Request, Subject, Writer
from asymgear.geometry.building.gearset import GearSet
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member, Pair
from asymgear.pipeline.train import LoadedPair
from asymgear.storage.folder import add_to_manifest
from asymgear.storage.reader import is_lantern_run, load_lantern_run, load_run, read_result
from asymgear.studies.lantern.study import LoadedLanterns

EXPORT_FOLDER = "export"
GivenLength = float | str
"""In mm, or text with its own unit."""


@dataclass(frozen=True)
class Export:
    files: tuple[Path, ...]
    warnings: tuple[str, ...]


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
    """Write a run's final gears in one format or several, into `out` or else the run's folder `export`.

    `part` is "gear", "tooth" or "space"; `unit` is "mm" or "in". `tolerance` and the data sheet's `pin` diameters are
    in mm, or text with a unit. The tolerance may also be written as its default is: "0.0002 modules".
    """
    names, chosen = _format_names(format), Part(one_of("part", part, Part))
    given = {"part": chosen is not Part.GEAR, "tolerance": tolerance is not None, "r12": r12, "pin": pin is not None}
    _refuse_idle([setting for setting in given if given[setting]], names)
    subject, warnings = _load(Path(run))
    options = ExportOptions(chosen, read_unit(unit), read_tolerance(tolerance, subject.outlines[0].module), r12)
    folder = Path(run) / EXPORT_FOLDER if out is None else Path(out)
    writers: dict[Path, Writer] = {}
    for name in names:
        own = options if "part" in FORMATS[name].settings else replace(options, part=Part.GEAR)
        writers |= {folder / file: write for file, write in FORMATS[name].files(subject, Request(own, read_pins(pin)))}
    refuse_overwrite(writers, overwrite)
    for path, write in writers.items():
        warnings += write(path) or ()
        add_to_manifest(Path(run), [path])
    return Export(tuple(writers), tuple(warnings))


def _format_names(format: str | Sequence[str]) -> list[str]:
    words = (format if isinstance(format, str) else ",".join(format)).split(",")
    return list(dict.fromkeys(one_of("format", word, FORMATS) for word in words))


def _refuse_idle(settings: list[str], names: list[str]) -> None:
    for setting in settings:
        takers = [name for name, entry in FORMATS.items() if setting in entry.settings]
        if not set(takers) & set(names):
            raise InputError(f"{setting}: has no effect on {', '.join(names)}. It applies to {', '.join(takers)}.")


def _load(folder: Path) -> tuple[Subject, list[str]]:
    if is_lantern_run(document := read_result(folder)):
        model = load_lantern_run(folder, document)
        return _subject(model, model.pair.involutes, model.pair.outlines, None), []
    run = load_run(folder)
    gearset = run.model.gearset
    warnings = [
        f"The run has no optimized fillet for the {member.label}: it is exported with the baseline fillet."
        for member in Member
        if run.outlines[member] is gearset.baselines[member]
    ]
    return _subject(run.model, gearset.pair, run.outlines, gearset), warnings


def _subject(
    model: LoadedPair | LoadedLanterns, pair: Pair, outlines: tuple[Outline, Outline], involutes: GearSet | None
) -> Subject:
    pinion, gear = (
        Body(m.label, outlines[m], pair.gears[m].face_width, m is Member.PINION, model.design.name) for m in Member
    )
    placements = partial(pair.place, Member.PINION), partial(pair.place, Member.GEAR)
    return Subject((pinion, gear), placements, model.loading, involutes)


TOLERANCES = (1e-6, 1e-2)
"""The finest and the coarsest, in modules."""
_MM = units.KeyUnit("mm", "mm", "length")
_IN_MODULES = re.compile(r"(.*?)\s*modules?\s*", re.IGNORECASE)


def read_unit(unit: str) -> Unit:
    return Unit.INCH if str(unit).strip().lower() in ("inch", "inches") else Unit(one_of("unit", unit, Unit))


def read_tolerance(tolerance: GivenLength | None, module: float) -> float:
    """In modules."""
    if tolerance is None:
        return DEFAULT_TOLERANCE
    in_modules = _IN_MODULES.fullmatch(str(tolerance))
    factor = _positive("tolerance", in_modules[1], None) if in_modules else _positive("tolerance", tolerance) / module
    finest, coarsest = TOLERANCES
    if not finest * (1 - 1e-6) <= factor <= coarsest * (1 + 1e-6):
        raise InputError(
            f"tolerance: {factor * module:g} mm is too {'fine' if factor < finest else 'coarse'}. It must be from "
            f"{finest:g} to {coarsest:g} modules, which here is {finest * module:g} to {coarsest * module:g} mm."
        )
    return factor


def read_pins(pin: GivenLength | Sequence[GivenLength] | None) -> tuple[float, float] | None:
    """Diameters in mm for pinion and gear; one value serves both."""
    if pin is None:
        return None
    given = [pin] if isinstance(pin, str) or not isinstance(pin, Sequence) else pin
    if len(given) not in (1, 2):
        raise InputError(f"pin: takes one diameter, or two for pinion and gear, not {len(given)}.")
    return _positive("pin", given[0]), _positive("pin", given[-1])


def _positive(key: str, value: GivenLength, unit: units.KeyUnit | None = _MM) -> float:
    try:
        number = units.read_number(str(value), unit)
    except ValueError as error:
        raise InputError(f"{key}: {str(error).partition('. Two values')[0]}.") from error
    if not 0 < number < math.inf:
        raise InputError(f"{key}: must be more than 0 and finite, not {value}.")
    return number
