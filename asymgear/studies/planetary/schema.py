"""The file of a planetary stage: its tables, and the checked stage that it gives."""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated, Any, TypeVar

from pydantic import BeforeValidator, Field

from asymgear.design.design import Design, check_format, design_of, left_out
from asymgear.design.document import Document, KeyProblem
from asymgear.design.keys import fold
from asymgear.design.manufacturing_table import (
    Allowance,
    Runout,
    SizeTolerance,
    ThicknessTolerance,
    TipMargin,
    ToolSize,
    gear_manufacturing,
)
from asymgear.design.process_rules import process_rules
from asymgear.design.quantities import Count, FileTable, Number, OrWord
from asymgear.design.reading import Source, read_document
from asymgear.design.rules import angle_rules, corner_rules, load_rules, only_one, size_rules
from asymgear.design.settings import BoreSupport, Material
from asymgear.design.tables import (
    MOST_TEETH,
    AsymmetryFactor,
    CircularPitch,
    DesignFile,
    DiametralPitch,
    FilletTable,
    Fitted,
    Gap,
    LeastContactRatio,
    LoadTable,
    ModelTable,
    Module,
    Name,
    PressureAngle,
    SearchTable,
    Size,
    ThicknessRatio,
    YoungsModulus,
)
from asymgear.design.validation import overridden, validate
from asymgear.design.writing import plain_tables, toml_of
from asymgear.errors import Message
from asymgear.examples import example_path
from asymgear.geometry.spec import LEAST_SHAPER_TEETH, TIP_KEYS
from asymgear.geometry.tolerances import GearManufacturing, Process
from asymgear.studies.planetary.geometry import MESH_NAMES, RingSpec, StageMesh, StageSpec

FORMAT = 1
T = TypeVar("T")
_ALTERNATIVES = (
    ("planetary.module", "planetary.diametral_pitch", "planetary.circular_pitch", "planetary.center_distance"),
    ("planetary.coast_angle", "planetary.asymmetry_factor"),
    ("planetary.tooth_thickness", "planetary.thickness_ratio"),
    tuple(f"planetary.{key}" for key in TIP_KEYS),
)
_NOT_OF_THE_SUN_MESH = ("planets", "rim_diameter", "shaper_teeth", "mesh_load_factor", "optimize")


def _each(*names: str) -> BeforeValidator:
    def read(value: Any) -> Any:
        if not isinstance(value, list | tuple):
            return (value,) * len(names)
        if len(value) != len(names):
            raise ValueError(f"takes one value, or [{', '.join(names)}], not a list of {len(value)}")
        return value

    return BeforeValidator(read)


PerStageGear = Annotated[tuple[T, T, T], _each("sun", "planet", "ring")]
SunAndPlanet = Annotated[tuple[T, T], _each("sun", "planet")]
PerMesh = Annotated[tuple[T, T], _each("sun mesh", "ring mesh")]


class PlanetaryTable(FileTable):
    """The `[planetary]` table. Module, angles and thickness hold at the sun mesh's operating pitch circles."""

    teeth: PerStageGear[Annotated[Count, Field(ge=3, le=MOST_TEETH)]]
    planets: Annotated[Count, Field(ge=1, le=100)]
    module: Module | None = None
    diametral_pitch: DiametralPitch | None = None
    circular_pitch: CircularPitch | None = None
    center_distance: Size | None = None
    drive_angle: PressureAngle
    coast_angle: PressureAngle | None = None
    asymmetry_factor: AsymmetryFactor | None = None
    face_width: PerStageGear[Size]
    tooth_thickness: SunAndPlanet[Size] | None = None
    thickness_ratio: ThicknessRatio | None = None
    backlash: Gap | None = None
    tip_diameter: PerStageGear[Size] | None = None
    top_land_factor: PerStageGear[Annotated[Number, Field(gt=0, le=3)]] | None = None
    contact_ratio: PerMesh[Annotated[Number, Field(ge=1, le=5)]] | None = None
    min_contact_ratio: LeastContactRatio | None = None
    tip_radius: PerStageGear[Gap] = (0.0, 0.0, 0.0)
    tip_chamfer: PerStageGear[Gap] = (0.0, 0.0, 0.0)
    bore_diameter: SunAndPlanet[Annotated[Size | None, OrWord("solid")]] = (None, None)
    rim_diameter: Size | None = None
    shaper_teeth: Annotated[Count, Field(ge=LEAST_SHAPER_TEETH, le=MOST_TEETH)] | None = None
    mesh_load_factor: Annotated[Number, Field(ge=1, le=100)] = 1.0


class StageMaterialTable(FileTable):
    youngs_modulus: PerStageGear[YoungsModulus] = (Material.youngs_modulus,) * 3
    poisson_ratio: PerStageGear[Annotated[Number, Field(ge=0, lt=0.5)]] = (Material.poisson_ratio,) * 3


class StageManufacturingTable(FileTable):
    process: PerStageGear[Process] | None = None
    wheel_radius: PerStageGear[ToolSize] | None = None
    wire_diameter: PerStageGear[ToolSize] | None = None
    spark_gap: PerStageGear[Allowance] | None = None
    grinding_stock: PerStageGear[Allowance] | None = None
    protuberance: PerStageGear[Allowance] | None = None
    center_distance_tolerance: SizeTolerance | None = None
    thickness_tolerance: PerStageGear[ThicknessTolerance] | None = None
    tip_diameter_tolerance: PerStageGear[SizeTolerance] | None = None
    runout: PerStageGear[Runout] | None = None
    tip_margin_factor: TipMargin | None = None


class StageOptimized(StrEnum):
    BOTH = "both"
    SUN = "sun"
    PLANET = "planet"
    RING = "ring"


class StageFilletTable(FilletTable):
    optimize: StageOptimized = StageOptimized.BOTH  # type: ignore[assignment]


class StageFile(FileTable):
    format: Annotated[Count, Field(ge=1, le=FORMAT)] = FORMAT
    name: Name | None = None
    defaults: list[Fitted] = Field(default_factory=list)
    planetary: PlanetaryTable
    manufacturing: StageManufacturingTable | None = None
    load: LoadTable
    material: StageMaterialTable = Field(default_factory=StageMaterialTable)
    fillet: StageFilletTable = Field(default_factory=StageFilletTable)
    search: SearchTable = Field(default_factory=SearchTable)
    model: ModelTable = Field(default_factory=ModelTable)


def stage_rules(file: StageFile) -> Iterator[KeyProblem]:
    """The rules of a pair that apply, and the stage's own. A value that was refused already is None here."""
    stage = file.planetary
    yield from size_rules(stage, "planetary")
    yield from angle_rules(stage, "planetary")
    yield from load_rules(file.load)
    yield from only_one("planetary", stage, ("tooth_thickness", "thickness_ratio"), "the thickness")
    yield from only_one("planetary", stage, TIP_KEYS, "the tips")
    yield from process_rules(file.manufacturing, ("sun", "planet", "ring"), ring_last=True)
    yield from corner_rules(stage, "planetary")
    if stage.teeth and stage.teeth[2] <= max(stage.teeth[:2]):
        yield KeyProblem("planetary.teeth", "the order is [sun, planet, ring], and the ring must have the most")
    elif stage.teeth and stage.shaper_teeth and stage.shaper_teeth >= stage.teeth[2]:
        yield KeyProblem("planetary.shaper_teeth", f"must be fewer than the ring's {stage.teeth[2]}")
    if stage.planets and stage.mesh_load_factor and stage.mesh_load_factor > stage.planets:
        yield KeyProblem(
            "planetary.mesh_load_factor", f"must be at most {stage.planets}: one planet then carries it all"
        )
    if file.load.life_hours:
        yield KeyProblem("load.life_hours", "has no effect, since a stage is not rated. Remove it")
    has_rim = "rim_diameter" in stage.model_fields_set or any(stage.bore_diameter or (True,))
    if file.model.bore_support is BoreSupport.FIXED and not has_rim:
        yield KeyProblem("model.bore_support", "has no effect on solid gears. Give a bore or a rim, or remove it")


@dataclass(frozen=True)
class StageDesign:
    """A stage file's content in mm, N, MPa and radians."""

    sun_mesh: Design
    """Sun and planet as a pair under the sun's whole torque, with the settings of the stage."""
    spec: StageSpec
    ring_material: Material
    mesh_load_factor: float
    """K_γ: the load on the worst planet over the mean."""
    document: Mapping[str, Any] = field(compare=False, repr=False)

    @property
    def name(self) -> str:
        return self.sun_mesh.name

    @property
    def warnings(self) -> tuple[Message, ...]:
        return self.sun_mesh.warnings

    def to_document(self) -> dict[str, Any]:
        """The file as plain dicts and lists, with bare numbers and the defaults filled in."""
        return deepcopy(dict(self.document))

    def to_toml(self) -> str:
        """A file that loads back to an equal stage."""
        return toml_of(self.document)


def load_stage(source: Source | None = None, overrides: Mapping[str, Any] | None = None) -> StageDesign:
    """A stage from a file or a mapping of its tables; without a source, the TV7-117S gearbox's first stage."""
    return stage_from(read_document(example_path("tv7-117s-first") if source is None else source), overrides)


def stage_from(document: Document, overrides: Mapping[str, Any] | None = None) -> StageDesign:
    """The stage in a document, with the overrides set. Raises InputError with all its problems."""
    check_format(document, FORMAT)
    tables = set(map(fold, document.values))
    if "pair" in tables and "planetary" not in tables:
        raise document.refusal(
            [KeyProblem("pair", "this is one pair, for `asymgear optimize`. A stage has [planetary]")]
        )
    document = overridden(document, overrides, StageFile, _ALTERNATIVES) if overrides else document
    file = validate(document, StageFile, stage_rules)
    values = plain_tables(file.model_dump(), StageFile)
    sun_mesh = _sun_mesh(values).model_copy(update={"fillet": file.fillet, "defaults": file.defaults})
    design = design_of(sun_mesh, document, MESH_NAMES[StageMesh.SUN])
    values = plain_tables(values | {"defaults": left_out(sun_mesh)}, StageFile)
    material = Material(file.material.youngs_modulus[2], file.material.poisson_ratio[2])
    spec = StageSpec(design.pair, _ring(file), file.planetary.planets)
    return StageDesign(design, spec, material, file.planetary.mesh_load_factor, values | {"name": design.name})


def _sun_mesh(values: dict[str, Any]) -> DesignFile:
    """The stage's checked tables as those of the pair of sun and planet."""

    def of_pair(table: Mapping[str, Any]) -> dict[str, Any]:
        kept = {key: value for key, value in table.items() if key not in _NOT_OF_THE_SUN_MESH}
        kept |= {key: value[:2] for key, value in kept.items() if isinstance(value, list)}
        return kept | ({"contact_ratio": kept["contact_ratio"][0]} if "contact_ratio" in kept else {})

    tables = {name: of_pair(table) for name, table in values.items() if isinstance(table, Mapping)}
    tables["pair"] = tables.pop("planetary")
    return DesignFile.model_validate(tables | {"name": values.get("name")})


def _ring(file: StageFile) -> RingSpec:
    stage = file.planetary
    return RingSpec(
        teeth=stage.teeth[-1],
        face_width=stage.face_width[-1],
        tip_diameter=stage.tip_diameter[-1] if stage.tip_diameter else None,
        top_land_factor=stage.top_land_factor[-1] if stage.top_land_factor else None,
        contact_ratio=stage.contact_ratio[-1] if stage.contact_ratio else None,
        tip_radius=stage.tip_radius[-1],
        tip_chamfer=stage.tip_chamfer[-1],
        rim_diameter=stage.rim_diameter,
        shaper_teeth=stage.shaper_teeth,
        manufacturing=gear_manufacturing(file.manufacturing, -1) if file.manufacturing else GearManufacturing(),
    )
