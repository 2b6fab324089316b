"""Reading a finished run's folder."""

import json
import math
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from asymgear.design.design import Design, load_design
from asymgear.errors import InputError
from asymgear.geometry.flank import Side
from asymgear.geometry.outline import Outline
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Kind
from asymgear.pipeline.document import FORMAT, body_document, geometry_document, newer_format, recorded_fillet
from asymgear.pipeline.train import LoadedPair
from asymgear.storage.folder import DESIGN_FILE, RESULT_FILE
from asymgear.studies.lantern.result import lantern_dimensions
from asymgear.studies.lantern.study import LoadedLanterns

_SAME = 1e-7  # modules


@dataclass(frozen=True, eq=False)
class SavedRun:
    folder: Path
    model: LoadedPair
    outlines: tuple[Outline, Outline]
    """The exact final outlines: optimized where the run has them, else the baseline."""
    document: dict[str, Any]
    """The content of result.json."""

    @property
    def design(self) -> Design:
        return self.model.design


def read_result(folder: Path) -> dict[str, Any]:
    path = folder / RESULT_FILE
    if not path.is_file():
        raise InputError(
            f"{folder} is not a finished run: it has no {RESULT_FILE}. Make one with `asymgear optimize`, "
            "or finish a stopped one with `asymgear resume`."
        )
    try:
        document = json.loads(path.read_bytes())
        newer = document["format"] > FORMAT
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"{path} is damaged ({error}). Run the design again.") from error
    if newer:
        raise newer_format(path, document["format"], FORMAT)
    return dict(document)


def load_run(run: str | PathLike[str]) -> SavedRun:
    """Raises InputError where the folder is no finished run, or its design no longer fits its result."""
    folder = Path(run)
    document = read_result(folder)
    model = LoadedPair.of(load_design(folder / DESIGN_FILE))
    try:
        pinion, gear = (_outline(model, member, document[member.label]) for member in Member)
        fits = _fits(model, document, (pinion, gear))
    except (KeyError, IndexError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"{folder / RESULT_FILE} is damaged ({error}). Run the design again.") from error
    if not fits:
        raise _changed(folder)
    return SavedRun(folder, model, (pinion, gear), document)


def is_lantern_run(document: dict[str, Any]) -> bool:
    geometry = document.get("geometry")
    return isinstance(geometry, dict) and geometry.get("kind") == Kind.LANTERN


def load_lantern_run(folder: Path, document: dict[str, Any]) -> LoadedLanterns:
    """The gears of a finished run, given its result.json. Raises InputError where its design no longer fits that."""
    model = LoadedLanterns.of(load_design(folder / DESIGN_FILE))
    for member in Member:
        built, saved = lantern_dimensions(model.pair, member), document.get(member.label)
        for key in ("teeth", "face_width", "tip_diameter", "lantern_radius", "bore_diameter"):
            value = (saved.get(key) or 0.0) if isinstance(saved, dict) else None
            if not isinstance(value, int | float) or not math.isclose(value, built[key] or 0.0, rel_tol=_SAME):
                raise _changed(folder)
    return model


def _changed(folder: Path) -> InputError:
    return InputError(
        f"{folder / DESIGN_FILE} no longer describes the gears in {RESULT_FILE}: one was changed after the run. "
        "Undo the change, or run the design again."
    )


def _outline(model: LoadedPair, member: Member, document: dict[str, Any]) -> Outline:
    record = document.get("optimized", {}).get("fillet")
    if record is None:
        return model.gearset.baselines[member]
    return model.gearset.pair.gears[member].outline(recorded_fillet(record))


def _fits(model: LoadedPair, document: dict[str, Any], outlines: tuple[Outline, Outline]) -> bool:
    """A geometry key that the run's release did not yet write is passed over."""
    pair = model.gearset.pair
    geometry = geometry_document(pair)
    shared = (geometry.keys() & document["geometry"].keys()) - {"kind"}
    errors = [geometry[key] - document["geometry"][key] for key in shared]
    for gear, outline, saved in zip(pair.gears, outlines, (document[m.label] for m in Member), strict=True):
        root = saved.get("optimized", saved["baseline"])["root_diameter"]
        lengths = [
            2 * gear.tip_circle - saved["tip_diameter"],
            gear.thickness - saved["tooth_thickness"],
            gear.face_width - saved["face_width"],
            2 * outline.root_radius - root,
            abs(outline.tooth[-1].end - outline.fillet[0].start),
            *(2 * outline.form_radius(side) - saved[side.label]["form_diameter"] for side in Side),
            *((diameter or 0.0) - (saved[key] or 0.0) for key, diameter in body_document(gear).items()),
        ]
        errors += [length / pair.module for length in lengths]
    return all(abs(error) < _SAME for error in errors)
