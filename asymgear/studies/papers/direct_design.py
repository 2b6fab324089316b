"""Kapelevich, "Direct Design of Asymmetric Gears: Approach and Application": tables 1 to 4."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from asymgear.export.plots.run import CYCLE, FILLETS, draw_picture
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member, Pair
from asymgear.solver.loads import LoadCase, flank_load, normal_force
from asymgear.solver.root_stress import RootStress, root_stress
from asymgear.studies.papers import tolerances as within
from asymgear.studies.papers import turboprop
from asymgear.studies.papers.case import (
    CLEARANCE,
    SETTINGS,
    STEEL,
    Case,
    Solved,
    SolvedGear,
    Variation,
    baseline_stress,
    contact_stress,
    drive_contact_ratio,
    optimized_stress,
    trial,
)
from asymgear.studies.papers.paper import AN_INPUT, Paper, Parts, Sketch, gear_rows
from asymgear.studies.papers.result import Assumption, ComparisonRow, Section, Value

_TOP_LAND = trial("top land of table 1", "0.3 modules", "0.25 modules", {"pair.top_land_factor": 0.25})
_THICKNESS = trial("pinion's thickness over the gear's", "1", "1.1", {"pair.thickness_ratio": 1.1})
_BACKLASH = trial("backlash", "0", "0.1 mm", {"pair.backlash": 0.1})
_ALLOWANCE = Variation(_BACKLASH.assumption, {"rack.thickness_allowance": -0.05})
_TABLE_1 = (_TOP_LAND, CLEARANCE, _BACKLASH)
_SHARING = Assumption("load sharing", "by stiffness", "half the load at the highest point of double contact")
_SHIFT = trial("shift", "0", "+0.1 / -0.1", {"rack.shift": [0.1, -0.1]})
_ADDENDUM = trial("addendum of the 25° rack", "1 module", "0.98 modules", {"rack.addendum_factor": 0.98})

_NO_TIPS = "The paper gives neither tips, thicknesses nor racks."
_NO_SHARING = "The paper does not say how it shares the load; its value lies between ours and that of equal shares."
_LOWER = "Our search ends lower than the paper's, whose fillet, limits and tips are not published."
_AS_UNGUARDED = "The dependence on assumed inputs is that with the guards off."


def _dedendum(angle: int, taken: float) -> Variation:
    other = round(taken - 0.05, 3)
    return trial(
        f"dedendum of the {angle}° rack", f"{taken} modules", f"{other} modules", {"rack.dedendum_factor": other}
    )


@dataclass(frozen=True)
class _Half:
    """One half of table 2. Printed values are those of the symmetric pair, then of the asymmetric one."""

    title: str
    example: str
    contact_ratio: str
    root_stresses: tuple[str, str]
    contact_stresses: tuple[str, str]
    dedendum: Variation
    cause: str


CONVENTIONAL = _Half(
    "conventional", "conventional", "1.47", ("196 / 198", "171 / 171"), ("976", "887"), _dedendum(25, 1.25), _NO_TIPS
)
HIGH = _Half(
    "high", "high-contact", "2.06", ("151 / 153", "130 / 128"), ("822", "777"), _dedendum(20, 1.505), _NO_SHARING
)


def _parts() -> Parts:
    fillets = Case("fillets")
    yield Section("Table 1, fillets", (*rack_cut_rows(fillets), *optimized_rows(fillets)))
    caption = "As in figure 5, with the path of the mate's tip."
    yield Sketch("fillets", "The fillets of table 1", caption, partial(_fillets_picture, fillets))
    for half, name, file, title in (
        (CONVENTIONAL, "conventional", FILLETS, "Fillets of the 32°/18° pair"),
        (HIGH, "high-contact", CYCLE, "Load sharing of the 24°/16° pair"),
    ):
        case = Case(half.example)
        yield Section(f"Table 2, {half.title} contact ratio, symmetric", tuple(symmetric_rows(half)))
        yield Section(f"Table 2, {half.title} contact ratio, asymmetric", tuple(asymmetric_rows(half, case)))
        yield Sketch(name, title, "Of table 2, with the guards on.", partial(_run_picture, case, file))
    yield Section("Tables 3 and 4, the TV7-117S gearbox", tuple(turboprop.direct_design_rows()))
    yield Sketch("planetary", "The gearbox's first stage", "As in figure 6; sizes assumed.", turboprop.picture)


def _flat_tip(solved: Solved) -> RootStress:
    """Cut by the baseline's rack with sharp corners, to the same depth."""
    model = solved.model
    cut = replace(model.gearset.tools[Member.PINION], tip_radius=0.0).cut()
    return root_stress(solved.pair.gears[Member.PINION].outline(cut.fillet), model.loading(Member.PINION))


def _full_radius(case: Case) -> Value:
    return case.read(partial(baseline_stress, member=Member.PINION), *_TABLE_1)


def rack_cut_rows(case: Case) -> Iterator[ComparisonRow]:
    flat, full = case.read(lambda solved: _flat_tip(solved).tensile, *_TABLE_1), _full_radius(case)
    cause = "The paper does not give the flat-tipped rack's depth; ours is that of the full-radius rack."
    yield ComparisonRow("flat-tipped rack, MPa", "323", flat, within.FINITE_ELEMENTS, cause)
    yield ComparisonRow(
        "flat-tipped against full-radius rack, %", "30", flat.change_from(full), within.STRESS_CHANGE, cause
    )
    yield ComparisonRow("full-radius rack, MPa", "249", full, within.FINITE_ELEMENTS, _NO_TIPS)


def optimized_rows(case: Case) -> Iterator[ComparisonRow]:
    for name, keys in SETTINGS.items():
        stress = case.with_keys(keys).read(partial(optimized_stress, member=Member.PINION), *_TABLE_1)
        yield ComparisonRow(f"optimized, {name}, MPa", "225", stress, within.FINITE_ELEMENTS, _LOWER)
        change = stress.change_from(_full_radius(case))
        yield ComparisonRow(
            f"optimized against full-radius rack, {name}, %", "-10", change, within.STRESS_CHANGE, _LOWER
        )


def symmetric_rows(half: _Half) -> Iterator[ComparisonRow]:
    case = Case(f"{half.example}-symmetric")
    tips = (_SHIFT, _ADDENDUM) if half is CONVENTIONAL else (_SHIFT,)
    ratio, contact = case.read(drive_contact_ratio, *tips), case.read(contact_stress, *tips, *STEEL)
    if half is CONVENTIONAL:
        cause = "The paper gives no addendum, and its contact ratio needs less than the usual one."
        yield ComparisonRow("contact ratio", half.contact_ratio, ratio, within.FORMULA, cause)
    else:
        yield ComparisonRow("contact ratio", half.contact_ratio, ratio, None, AN_INPUT)
    shared = case.read_gears(baseline_stress, *tips, half.dedendum, _ALLOWANCE)
    stresses = [_with_equal_shares(shared[gear.member], gear, gear.baseline) for gear in case.solved.gears]
    yield from gear_rows("root stress, MPa", half.root_stresses[0], stresses, within.FINITE_ELEMENTS, half.cause)
    printed = half.contact_stresses[0]
    if half is CONVENTIONAL:
        yield ComparisonRow("contact stress, MPa", printed, contact, within.STRESS_FORMULA, half.cause)
        return
    cause = "Our worst stress is nearer the pinion's base circle than the point of the next row."
    yield ComparisonRow("contact stress, worst of the cycle, MPa", printed, contact, within.STRESS_FORMULA, cause)
    inner = case.read(_at_inner_double_contact, *tips, *STEEL)
    remark = "The paper does not say where it takes the stress."
    yield ComparisonRow(
        "contact stress, inner point of double contact, MPa", printed, inner, within.STRESS_FORMULA, "", remark
    )


def _at_inner_double_contact(solved: Solved) -> float:
    return float(solved.model.shared[Side.DRIVE].instants[-1].contact_stresses[0])


def _with_equal_shares(value: Value, gear: SolvedGear, stress: RootStress) -> Value:
    """Where the teeth share the load, adds the stress of the same fillet under the simplest rule for that."""
    if not gear.model.shared:
        return value
    pair = gear.model.gearset.pair
    blank, force = pair.gears[gear.member], normal_force(pair, Side.DRIVE, gear.model.design.load.torque)
    roll = pair.contact(gear.member, Side.DRIVE).lowest + 2 * blank.base_pitch(Side.DRIVE)
    half = LoadCase(Side.DRIVE, (flank_load(blank, Side.DRIVE, roll, force / 2),))
    tensile = root_stress(stress.outline, replace(stress.loading, cases=(half,))).tensile
    return value.also(_SHARING, tensile)


def _unequal_tips(pair: Pair) -> Variation:
    """The path of contact moved toward the pinion's tip, at the same length."""
    steps = (0.1 * pair.module, -0.1 * pair.module)
    tips = [2 * g.flanks[Side.DRIVE].radius(g.tip_roll(Side.DRIVE) + s) for g, s in zip(pair.gears, steps, strict=True)]
    return trial("top lands of table 2", "equal", "contact 0.1 modules later", {"pair.tip_diameter": tips})


def asymmetric_rows(half: _Half, case: Case) -> Iterator[ComparisonRow]:
    yield ComparisonRow("contact ratio", half.contact_ratio, case.read(drive_contact_ratio), None, AN_INPUT)
    flanks = (_THICKNESS, _unequal_tips(case.solved.pair), _BACKLASH)
    printed, contact = half.contact_stresses[1], case.read(contact_stress, *flanks, *STEEL)
    cause = "The paper gives neither the tips nor the steel, and these move the stress about as far."
    yield ComparisonRow("contact stress, MPa", printed, contact, within.STRESS_FORMULA, cause)
    unguarded = case.with_keys(SETTINGS["guards off"]).read_gears(optimized_stress, *flanks, CLEARANCE)
    cause = _LOWER if half is CONVENTIONAL else f"{_NO_SHARING} Nor is its fillet published."
    for name, keys in SETTINGS.items():
        stresses = [
            _with_equal_shares(value.rescaled(gear.optimized.tensile), gear, gear.optimized)
            for value, gear in zip(unguarded, case.with_keys(keys).solved.gears, strict=True)
        ]
        quantity, remark = f"root stress, {name}, MPa", "" if keys else _AS_UNGUARDED
        yield from gear_rows(quantity, half.root_stresses[1], stresses, within.FINITE_ELEMENTS, cause, remark)


def _run_picture(case: Case, file: str) -> bytes:
    return draw_picture(case.solved.result, file)


def _fillets_picture(case: Case) -> bytes:
    from asymgear.studies.papers.plots import compared_fillets_picture

    solved = case.solved
    stresses = {"flat-tipped rack": _flat_tip(solved), "full-radius rack": solved.gears[0].baseline}
    stresses |= {
        f"optimized, {name}": case.with_keys(keys).solved.gears[0].optimized for name, keys in SETTINGS.items()
    }
    return compared_fillets_picture(solved.pair, stresses)


PAPER = Paper(
    "kapelevich-direct-design",
    'Kapelevich, "Direct Design of Asymmetric Gears: Approach and Application"',
    "From fillets.toml, conventional*.toml, high-contact*.toml and tv7-117s-*.toml. The paper gives no tip diameters, "
    'thicknesses or clearances. Its "high gear ratio" is a high contact ratio, at which the teeth share the load.',
    _parts,
    sections=6,
    pictures=("fillets", "conventional", "high-contact", "planetary"),
)
