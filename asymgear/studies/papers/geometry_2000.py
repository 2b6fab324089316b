"""Kapelevich, "Geometry and design of involute spur gears with asymmetric teeth": figure 3, tables 1 and 2."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import chain

from asymgear.errors import AsymgearError
from asymgear.export.plots.mesh import mesh_picture
from asymgear.geometry.building.gearset import meshed_pair
from asymgear.geometry.cutting.generating_rack import RackFamily
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.optimizer.rack_angle import best_rack
from asymgear.solver.criteria import StressCriterion
from asymgear.solver.loads import LoadCase, flank_load, normal_force
from asymgear.solver.root_stress import RootStress, root_stress
from asymgear.studies.area.plots import existence_picture
from asymgear.studies.area.result import Area
from asymgear.studies.area.study import area
from asymgear.studies.papers import tolerances as within
from asymgear.studies.papers import turboprop
from asymgear.studies.papers.case import CLEARANCE, STEEL, Case, contact_stress, drive_contact_ratio
from asymgear.studies.papers.result import (
    AN_INPUT,
    Assumption,
    ComparisonRow,
    Paper,
    Picture,
    Pictures,
    Sections,
    Value,
    gear_rows,
    not_computed,
    printed_ratios,
    ratios,
)

_CORNERS = {"P": (("30.4", "15"), ("1.60", "2.16")), "Q": (("41.9", "33.5"), ("1.0", "1.06"))}
_ISOGRAMS = {"A1": (42, "33.7"), "A2": (40, "30.9"), "A3": (36, "25"), "A4": (33, "20")}
_HELICAL_TEETH, _HELIX, _CENTER_DISTANCE = (17, 79), math.radians(14.5), 74.25
_VIRTUAL_TEETH = ("22", "104")

_DIRECT = (
    Assumption("pinion's thickness over the gear's", "2.148", "2.4", {"pair.thickness_ratio": 2.4}),
    Assumption("top lands", "0.187 modules", "0.25 modules", {"pair.top_land_factor": 0.25}),
)
_VIRTUAL = (
    Assumption("virtual teeth", "22 / 104, as printed", "19 / 87", {"pair.teeth": [19, 87], "load.torque": 22.01}),
    Assumption("shift of the helical set", "0", "+0.3 / -0.3", {"rack.shift": [0.3, -0.3]}),
)
_TOOL = Assumption("tool's tip radius", "0.38 modules", "0.25 modules", {"rack.tip_radius_factor": 0.25})
_LOAD_POINT = Assumption("place of the load", "highest single contact", "the tip")

_LOAD = "Ours is for the stated power alone; the printed values seem to hold a load factor that is not stated."
_BODY = "A deflection also depends on how much of the body is modelled, which the paper does not say."
_SHAPE = (
    "A load factor cancels here. The paper gives neither thicknesses, tips nor racks, and the sets may have differed "
    "in them; none of the alternatives tried closes the gap in the stresses."
)
_HELICAL = "The virtual spur gears leave out the helical overlap, and the paper gives neither their rack nor shifts."


@dataclass(frozen=True)
class _GeneratorSet:
    """One of the three generator gear sets of table 1: the printed values, and how ours are computed."""

    case: Case
    flank_assumptions: tuple[Assumption, ...]
    root_assumption: Assumption
    printed_contact: str
    printed_root: str
    printed_deflection: str
    printed_vibration: str

    @property
    def contact_stress(self) -> Value:
        return self.case.value(contact_stress, *self.flank_assumptions, *STEEL)

    @property
    def root_stress(self) -> list[Value]:
        values = self._gear_values(lambda case, member: _rack_cut(case, member).tensile)
        return [values[m].with_assumption(_LOAD_POINT, _loaded_at_tip(self.case, m).tensile) for m in Member]

    @property
    def deflection(self) -> list[Value]:
        return self._gear_values(lambda case, member: 1000 * _loaded_at_tip(case, member).deflection)

    def _gear_values(self, quantity: Callable[[Case, Member], float]) -> list[Value]:
        return self.case.gear_values(quantity, *self.flank_assumptions, self.root_assumption)


def _contents() -> tuple[Sections, Pictures]:
    helical = _GeneratorSet(Case("generator-virtual"), _VIRTUAL, _TOOL, "1090", "173 / 237", "5.7 / 5.1", "7.7")
    first = _GeneratorSet(Case("generator-1"), _DIRECT, CLEARANCE, "947", "111 / 144", "8.7 / 9.6", "2.7")
    second = _GeneratorSet(Case("generator-2"), _DIRECT, CLEARANCE, "1246", "149 / 242", "6.6 / 7.8", "10.4")
    sections: Sections = {
        "Figure 3, area of existence": chain(_corners(), _isograms()),
        "Table 1, helical set as virtual spur gears": chain(_helical_geometry(), _absolute(helical, _HELICAL)),
        "Table 1, set 1, 41°/18°": chain(_first_geometry(first.case), _absolute(first)),
        "Table 1, set 2, 18°/41°": chain(_second_geometry(second.case), _absolute(second)),
        "Table 1, set 2 over set 1": _relative(second, first, _SHAPE),
        "Table 1, set 1 over the helical set": _relative(first, helical, _HELICAL),
        "Table 2, the TV7-117 gearbox": turboprop.geometry_paper_rows(),
    }
    caption = "As in figure 5: set 1, cut by the racks of least root stress."
    return sections, {
        Picture("area", "The area of existence", "As in figure 3."): _area_picture,
        Picture("generator", "The generator gear", caption): lambda: _generator_picture(first.case),
    }


@cache
def _example() -> Area:
    """The area of existence of figure 3."""
    return area(teeth=(23, 28), asymmetry_factor=1.12, top_land_coefficient=(0.012, 0.015))


def _coast_angle(drive_angle: float) -> float:
    return math.degrees(_example().family.profile_angle(Side.COAST, math.radians(drive_angle)))


def _corners() -> Iterator[ComparisonRow]:
    for name, (angles, contact_ratios) in _CORNERS.items():
        point = _example().points[name]
        cause = (
            f"The printed drive angle gives a coast angle of {_coast_angle(float(angles[0])):.2f}°: "
            "the paper's point lies a little off the corner that its equations give."
        )
        for side in Side:
            angle, ratio = math.degrees(point.pressure_angle(side)), float(point.contact_ratio(side))
            yield ComparisonRow(
                f"{name}, {side.label} angle, degrees", angles[side], Value(angle), within.FORMULA, cause
            )
            yield ComparisonRow(
                f"{name}, {side.label} contact ratio", contact_ratios[side], Value(ratio), within.FORMULA, cause
            )


def _isograms() -> Iterator[ComparisonRow]:
    for name, (drive, coast) in _ISOGRAMS.items():
        yield ComparisonRow(
            f"{name}, coast angle at {drive}°, degrees", coast, Value(_coast_angle(drive)), within.FORMULA
        )


@lru_cache(maxsize=16)
def _rack_cut(case: Case, member: Member) -> RootStress:
    """The root stress of a gear that a rack cuts.

    That is the design's rack if it has one, and else, as in the paper, the full-radius rack of least stress.
    """
    model = case.model
    if model.design.pair.rack:
        return case.gears[member].baseline
    family = RackFamily(case.pair, (member,), model.design.fillet.limits)
    best = best_rack(family, {member: model.loading(member)}, StressCriterion.TENSILE)
    if best is None:
        raise AsymgearError(f"{model.design.name}: no rack cuts the {member.label}.")
    return best.stresses[member]


@lru_cache(maxsize=32)
def _loaded_at_tip(case: Case, member: Member) -> RootStress:
    """The root stress of the rack-cut gear with the whole normal force on its tip."""
    cut, gear = _rack_cut(case, member), case.pair.gears[member]
    force = normal_force(case.pair, Side.DRIVE, case.model.design.load.torque)
    at_tip = LoadCase(Side.DRIVE, (flank_load(gear, Side.DRIVE, gear.tip_roll(Side.DRIVE), force),))
    return root_stress(cut.outline, replace(cut.loading, cases=(at_tip,)))


def _first_geometry(case: Case) -> Iterator[ComparisonRow]:
    yield ComparisonRow("asymmetry factor", "1.26", Value(case.pair.asymmetry_factor), within.FORMULA)
    yield ComparisonRow("contact ratio", "1.2", case.value(drive_contact_ratio, *_DIRECT), None, AN_INPUT)


def _second_geometry(case: Case) -> Iterator[ComparisonRow]:
    yield ComparisonRow("asymmetry factor", "0.79", Value(case.pair.asymmetry_factor), within.FORMULA)
    whole = meshed_pair(case.model.design.pair)[0].contact_ratio(Side.DRIVE)
    cause = (
        "We take set 1's gears, driven on their other flanks, since the paper gives no tips. "
        f"The rack then undercuts the pinion's 18° flank; without that, ours is {whole:.3f}."
    )
    yield ComparisonRow("contact ratio", "1.64", case.value(drive_contact_ratio, *_DIRECT), within.FORMULA, cause)


def _helical_geometry() -> Iterator[ComparisonRow]:
    """Compare the helical set's geometry: cos α_w = a₀ cos α_t / a, and z_v = z / cos³β."""
    transverse = math.atan(math.tan(math.radians(20)) / math.cos(_HELIX))
    unshifted = 1.5 * sum(_HELICAL_TEETH) / (2 * math.cos(_HELIX))
    operating = math.acos(unshifted * math.cos(transverse) / _CENTER_DISTANCE)
    module = Assumption("normal module of the 20° helical set", "1.5 mm", "the one that needs no shift")
    value = Value(math.degrees(operating), ((module, math.degrees(transverse)),))
    yield ComparisonRow("operating pressure angle, degrees", "20.36", value, within.FORMULA)
    fitting = math.degrees(math.acos((sum(_HELICAL_TEETH) / sum(map(int, _VIRTUAL_TEETH))) ** (1 / 3)))
    cause = f"The printed virtual teeth belong to a helix angle of about {fitting:.0f}°, not to the printed 14.5°."
    virtual = [Value(teeth / math.cos(_HELIX) ** 3) for teeth in _HELICAL_TEETH]
    yield from gear_rows("virtual teeth", " / ".join(_VIRTUAL_TEETH), virtual, within.FORMULA, cause)
    yield not_computed("contact ratio", "1.37", AN_INPUT)


def _absolute(gears: _GeneratorSet, remark: str = "") -> Iterator[ComparisonRow]:
    cause, contact = f"{_LOAD} {remark}".strip(), gears.contact_stress
    factor = (float(gears.printed_contact) / contact.ours) ** 2
    implied = f"{cause} The contact stress implies a factor of {factor:.2f}."
    yield ComparisonRow("contact stress, MPa", gears.printed_contact, contact, within.STRESS_FORMULA, implied)
    yield from gear_rows("root stress, MPa", gears.printed_root, gears.root_stress, within.FINITE_ELEMENTS, cause)
    printed, cause = gears.printed_deflection, f"{cause} {_BODY}"
    yield from gear_rows("tip deflection, µm", printed, gears.deflection, within.FINITE_ELEMENTS, cause)
    yield not_computed("vibration at the mesh frequency, g", gears.printed_vibration, "A measurement on the housing.")


def _relative(above: _GeneratorSet, below: _GeneratorSet, cause: str) -> Iterator[ComparisonRow]:
    printed = printed_ratios(above.printed_contact, below.printed_contact)
    value = above.contact_stress / below.contact_stress
    yield ComparisonRow("contact stress", printed, value, within.STRESS_FORMULA, cause)
    printed = printed_ratios(above.printed_root, below.printed_root)
    values = ratios(above.root_stress, below.root_stress)
    yield from gear_rows("root stress", printed, values, within.FINITE_ELEMENT_RATIO, cause)
    printed = printed_ratios(above.printed_deflection, below.printed_deflection)
    values = ratios(above.deflection, below.deflection)
    yield from gear_rows("tip deflection", printed, values, within.FINITE_ELEMENT_RATIO, f"{cause} {_BODY}")


def _area_picture() -> bytes:
    example = _example()
    return existence_picture(example.existence.grid, example.points, example.friction)


def _generator_picture(case: Case) -> bytes:
    pinion, gear = (_rack_cut(case, member).outline for member in Member)
    return mesh_picture(case.pair, (pinion, gear))


PAPER = Paper(
    "kapelevich-2000-geometry",
    'Kapelevich, "Geometry and design of involute spur gears with asymmetric teeth"',
    "From generator-*.toml and tv7-117s-*.toml. The paper's top land coefficient is over the drive base diameter. "
    "Its generator gear is cut by racks of optimized angle, and so is ours; it has no free fillets. "
    "Ratios between the sets are formed from the printed values.",
    _contents,
)
