"""The generator gear in table 1 of Kapelevich, "Geometry and design of involute spur gears with asymmetric teeth"."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from asymgear.errors import AsymgearError
from asymgear.geometry.building.gearset import meshed_pair
from asymgear.geometry.cutting.generating_rack import RackFamily
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.optimizer.rack_angle import best_rack
from asymgear.solver.criteria import StressCriterion
from asymgear.solver.loads import LoadCase, flank_load, normal_force
from asymgear.solver.root_stress import RootStress, root_stress
from asymgear.studies.papers import tolerances as within
from asymgear.studies.papers.case import (
    CLEARANCE,
    STEEL,
    Case,
    Solved,
    Variation,
    contact_stress,
    drive_contact_ratio,
    trial,
)
from asymgear.studies.papers.paper import AN_INPUT, Parts, Sketch, gear_rows, printed_ratios, ratios, unmatched
from asymgear.studies.papers.result import Assumption, ComparisonRow, Section, Value

_HELICAL_TEETH, _HELIX, _CENTER_DISTANCE = (17, 79), math.radians(14.5), 74.25
_VIRTUAL_TEETH = ("22", "104")

_DIRECT = (
    trial("pinion's thickness over the gear's", "2.148", "2.4", {"pair.thickness_ratio": 2.4}),
    trial("top lands", "0.187 modules", "0.25 modules", {"pair.top_land_factor": 0.25}),
)
_VIRTUAL = (
    trial("virtual teeth", "22 / 104, as printed", "19 / 87", {"pair.teeth": [19, 87], "load.torque": 22.01}),
    trial("shift of the helical set", "0", "+0.3 / -0.3", {"rack.shift": [0.3, -0.3]}),
)
_TOOL = trial("tool's tip radius", "0.38 modules", "0.25 modules", {"rack.tip_radius_factor": 0.25})
_LOAD_POINT = Assumption("place of the load", "highest single contact", "the tip")

_LOAD = "Ours is for the stated power alone; the printed values seem to hold a load factor that is not stated."
_BODY = "A deflection also depends on how much of the body is modelled, which the paper does not say."
_SHAPE = (
    "A load factor cancels here. The paper gives neither thicknesses, tips nor racks, and the sets may have differed "
    "in them; none of the alternatives tried closes the gap in the stresses."
)
_HELICAL = "The virtual spur gears leave out the helical overlap, and the paper gives neither their rack nor shifts."


@dataclass(frozen=True)
class _Printed:
    contact_stress: str
    root_stress: str
    deflection: str
    vibration: str


@dataclass(frozen=True)
class _Set:
    printed: _Printed
    contact_stress: Value
    root_stress: list[Value]
    deflection: list[Value]


def parts() -> Parts:
    virtual, first, second = (Case(f"generator-{name}") for name in ("virtual", "1", "2"))
    standard = _solved_set(_Printed("1090", "173 / 237", "5.7 / 5.1", "7.7"), virtual, _VIRTUAL, _TOOL)
    yield Section("Table 1, helical set as virtual spur gears", (*_helical_geometry(), *_absolute(standard, _HELICAL)))
    high = _solved_set(_Printed("947", "111 / 144", "8.7 / 9.6", "2.7"), first, _DIRECT, CLEARANCE)
    ratio = ComparisonRow("contact ratio", "1.2", first.read(drive_contact_ratio, *_DIRECT), None, AN_INPUT)
    yield Section("Table 1, set 1, 41°/18°", (_asymmetry(first, "1.26"), ratio, *_absolute(high)))
    low = _solved_set(_Printed("1246", "149 / 242", "6.6 / 7.8", "10.4"), second, _DIRECT, CLEARANCE)
    whole = meshed_pair(second.solved.model.design.pair)[0].contact_ratio(Side.DRIVE)
    cause = (
        "We take set 1's gears, driven on their other flanks, since the paper gives no tips. "
        f"The rack then undercuts the pinion's 18° flank; without that, ours is {whole:.3f}."
    )
    ratio = ComparisonRow("contact ratio", "1.64", second.read(drive_contact_ratio, *_DIRECT), within.FORMULA, cause)
    yield Section("Table 1, set 2, 18°/41°", (_asymmetry(second, "0.79"), ratio, *_absolute(low)))
    yield Section("Table 1, set 2 over set 1", tuple(_relative(low, high, _SHAPE)))
    yield Section("Table 1, set 1 over the helical set", tuple(_relative(high, standard, _HELICAL)))
    caption = "As in figure 5: set 1, cut by the racks of least root stress."
    yield Sketch("generator", "The generator gear", caption, lambda: _picture(first.solved))


@lru_cache(maxsize=16)
def _rack_cut(solved: Solved, member: Member) -> RootStress:
    """By the design's own rack, or as in the paper by the full-radius rack whose angle gives the least stress."""
    model = solved.model
    if model.design.pair.rack:
        return solved.gears[member].baseline
    family = RackFamily(solved.pair, (member,), model.design.fillet.limits)
    best = best_rack(family, {member: model.loading(member)}, StressCriterion.TENSILE)
    if best is None:
        raise AsymgearError(f"{model.design.name}: no rack cuts the {member.label}.")
    return best.stresses[member]


@lru_cache(maxsize=32)
def _loaded_at_tip(solved: Solved, member: Member) -> RootStress:
    """With the whole normal force there."""
    cut, gear = _rack_cut(solved, member), solved.pair.gears[member]
    force = normal_force(solved.pair, Side.DRIVE, solved.model.design.load.torque)
    at_tip = LoadCase(Side.DRIVE, (flank_load(gear, Side.DRIVE, gear.tip_roll(Side.DRIVE), force),))
    return root_stress(cut.outline, replace(cut.loading, cases=(at_tip,)))


def _solved_set(printed: _Printed, case: Case, flanks: tuple[Variation, ...], root: Variation) -> _Set:
    stresses = case.read_gears(lambda solved, member: _rack_cut(solved, member).tensile, *flanks, root)
    return _Set(
        printed,
        case.read(contact_stress, *flanks, *STEEL),
        [stresses[m].also(_LOAD_POINT, _loaded_at_tip(case.solved, m).tensile) for m in Member],
        case.read_gears(lambda solved, member: 1000 * _loaded_at_tip(solved, member).deflection, *flanks, root),
    )


def _asymmetry(case: Case, printed: str) -> ComparisonRow:
    return ComparisonRow("asymmetry factor", printed, Value(case.solved.pair.asymmetry_factor), within.FORMULA)


def _helical_geometry() -> Iterator[ComparisonRow]:
    """cos α_w = a₀ cos α_t / a, and z_v = z / cos³β."""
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
    yield unmatched("contact ratio", "1.37", AN_INPUT)


def _absolute(gears: _Set, remark: str = "") -> Iterator[ComparisonRow]:
    printed, cause = gears.printed, f"{_LOAD} {remark}".strip()
    factor = (float(printed.contact_stress) / gears.contact_stress.ours) ** 2
    implied = f"{cause} The contact stress implies a factor of {factor:.2f}."
    yield ComparisonRow(
        "contact stress, MPa", printed.contact_stress, gears.contact_stress, within.STRESS_FORMULA, implied
    )
    yield from gear_rows("root stress, MPa", printed.root_stress, gears.root_stress, within.FINITE_ELEMENTS, cause)
    cause = f"{cause} {_BODY}"
    yield from gear_rows("tip deflection, µm", printed.deflection, gears.deflection, within.FINITE_ELEMENTS, cause)
    yield unmatched("vibration at the mesh frequency, g", printed.vibration, "A measurement on the housing.")


def _relative(above: _Set, below: _Set, cause: str) -> Iterator[ComparisonRow]:
    first, second = above.printed, below.printed
    printed = printed_ratios(first.contact_stress, second.contact_stress)
    yield ComparisonRow(
        "contact stress", printed, above.contact_stress / below.contact_stress, within.STRESS_FORMULA, cause
    )
    printed, values = (
        printed_ratios(first.root_stress, second.root_stress),
        ratios(above.root_stress, below.root_stress),
    )
    yield from gear_rows("root stress", printed, values, within.FINITE_ELEMENT_RATIO, cause)
    printed, values = printed_ratios(first.deflection, second.deflection), ratios(above.deflection, below.deflection)
    yield from gear_rows("tip deflection", printed, values, within.FINITE_ELEMENT_RATIO, f"{cause} {_BODY}")


def _picture(solved: Solved) -> bytes:
    from asymgear.export.plots.mesh import mesh_picture

    pinion, gear = (_rack_cut(solved, member).outline for member in Member)
    return mesh_picture(solved.pair, (pinion, gear))
