"""A checked design in the units of the computing stages, and the way to it from a file."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from pydantic import BaseModel

from asymgear.design.document import Document, KeyProblem
from asymgear.design.keys import fold
from asymgear.design.overrides import overridden
from asymgear.design.plausibility import plausibility_warnings
from asymgear.design.rating_table import RatingTable
from asymgear.design.reading import Source, read_document
from asymgear.design.rules import coast_angle_of, design_rules, module_of, torque_of
from asymgear.design.settings import FilletSettings, Load, Material, ModelSettings, SearchSettings
from asymgear.design.tables import FORMAT, DesignFile, LoadTable
from asymgear.design.validation import validate
from asymgear.design.writing import Stated, document_of, toml_of
from asymgear.examples import example_path
from asymgear.geometry.spec import FilletLimits, Kind, PairSpec, RackSpec

Value = TypeVar("Value")


@dataclass(frozen=True)
class Design:
    """A design file's content in mm, N, MPa and radians. Designs that give the same numbers are equal."""

    name: str = field(compare=False)
    pair: PairSpec
    load: Load
    materials: tuple[Material, Material] = (Material(), Material())
    fillet: FilletSettings = field(default_factory=FilletSettings)
    search: SearchSettings = field(default_factory=SearchSettings)
    model: ModelSettings = field(default_factory=ModelSettings)
    rating: RatingTable = field(default_factory=RatingTable)
    balance: bool = False
    warnings: tuple[str, ...] = field(default=(), compare=False)
    _stated: Stated = field(default_factory=Stated, compare=False, repr=False)

    def to_document(self) -> dict[str, Any]:
        """The design file as plain dicts and lists, with bare numbers and the defaults filled in."""
        return document_of(self, self._stated)

    def to_toml(self) -> str:
        """A design file that loads back to an equal design."""
        return toml_of(self.to_document())

    def with_values(self, values: Mapping[str, Any]) -> "Design":
        """A checked copy with other values, as in `{"pair.drive_angle": 30}`, in the file's units.

        None removes a key. One of several alternatives, such as `pair.diametral_pitch`, replaces the others.
        """
        return design_from(overridden(Document(self.to_document()), values))


def design_from(document: Document) -> Design:
    """Raises InputError with all the document's problems. Whether such gears exist is the geometry's question."""
    _check_kind_of_file(document)
    file = validate(document, DesignFile, design_rules)
    pair = file.pair
    pinion, gear = map(Material, file.material.youngs_modulus, file.material.poisson_ratio)
    relief = {"max_relief_angle": math.radians(file.fillet.max_relief_angle)}
    return Design(
        name=file.name or document.stem or "design",
        pair=_pair(file),
        load=_load(file.load),
        materials=(pinion, gear),
        fillet=_filled(FilletSettings, file.fillet, {"limits": _filled(FilletLimits, file.fillet, relief)}),
        search=_filled(SearchSettings, file.search, {}),
        model=_filled(ModelSettings, file.model, {}),
        rating=file.rating,
        balance=pair.balance,
        warnings=(*document.warnings, *plausibility_warnings(file)),
        _stated=Stated(pair.diametral_pitch, pair.asymmetry_factor, file.load.power, pair.coast_angle is None),
    )


def check_format(document: Document, newest: int) -> None:
    values = {fold(key): value for key, value in document.values.items()}
    if isinstance(version := values.get("format"), int | float) and newest < version < 1e6:
        text = f"the file has format {version:g}, and this asymgear reads up to {newest}. Install a newer asymgear"
        raise document.refusal([KeyProblem("format", text)])


def _check_kind_of_file(document: Document) -> None:
    """Refuse, with no word on their keys, the files whose keys we cannot judge."""
    check_format(document, FORMAT)
    for table in ("sweep", "planetary"):
        if table in map(fold, document.values):
            raise document.refusal([KeyProblem(table, f"a file with this table is for `asymgear {table}`")])


def _filled(kind: type[Value], table: BaseModel, others: Mapping[str, Any]) -> Value:
    """A dataclass from the keys of the same names, except for `others`."""
    names = [item.name for item in fields(kind)]  # type: ignore[arg-type]
    return kind(**{name: others[name] if name in others else getattr(table, name) for name in names})


def _pair(file: DesignFile) -> PairSpec:
    pair = file.pair
    drive = math.radians(pair.drive_angle)
    coast = math.radians(pair.coast_angle) if pair.coast_angle else coast_angle_of(pair.asymmetry_factor or 1, drive)
    resolved = {
        "drive_angle": drive,
        "coast_angle": coast,
        "module": module_of(pair.diametral_pitch) if pair.diametral_pitch else pair.module,
        "bore_diameter": (pair.bore_diameter[0], None) if pair.kind is Kind.INTERNAL else pair.bore_diameter,
        "rack": file.rack and _filled(RackSpec, file.rack, {}),
    }
    return _filled(PairSpec, pair, resolved)


def _load(load: LoadTable) -> Load:
    torque = torque_of(load.power, load.speed) if load.power and load.speed else load.torque
    assert torque is not None
    return Load(1000 * torque, 1000 * load.coast_torque if load.coast_torque else None, load.speed, load.life_hours)


DesignSource = Source | Design


def load_design(source: DesignSource | None = None, overrides: Mapping[str, Any] | None = None) -> Design:
    """A design from a file or from a mapping of its tables; without a source, the shipped rating example.

    `overrides` are set as by `Design.with_values`. Raises InputError with all of the input's errors at once.
    """
    if isinstance(source, Design):
        return source.with_values(overrides) if overrides else source
    document = read_document(example_path("rating") if source is None else source)
    return design_from(overridden(document, overrides) if overrides else document)
