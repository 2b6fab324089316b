"""A result as tables, for the terminal and the report alike."""

import math
from collections.abc import Callable, Iterator, Mapping

from asymgear.export.tables.rating import cycle_table, safety_table, three_d_table
from asymgear.export.tables.table import GEARS, MISSING, Table, figures, percent
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.optimizer.diagnosis import FORM_ERROR, LEVEL_BAND
from asymgear.optimizer.fillet import MINIMIZED, OptimizedFillet
from asymgear.pipeline.result import BASELINE, GearResult, ImportedOutline, Result, variants
from asymgear.solver.criteria import StressCriterion
from asymgear.solver.root_stress import RootStress


def pair_line(result: Result) -> str:
    """The pair in one line, by its operating values."""
    pair = result.pair
    teeth = "/".join(str(gear.teeth) for gear in pair.gears) + (" teeth, internal" if pair.internal else " teeth")
    angles = "/".join(f"{math.degrees(angle):.4g}°" for angle in pair.pressure_angles)
    ratios = "/".join(f"{pair.contact_ratio(side):.3f}" for side in Side)
    return (
        f"{teeth}, module {pair.module:.5g} mm, centre distance {pair.center_distance:.6g} mm\n"
        f"Drive/coast flanks: {angles}, contact ratio {ratios}"
    )


def closing_tables(result: Result) -> list[Table]:
    tables = (
        stress_table(result),
        import_table(result),
        search_table(result) or cycle_table(result),
        rating_table(result),
        three_d_table(result),
        safety_table(result),
    )
    return [table for table in tables if table is not None]


def stress_table(result: Result) -> Table:
    return root_stress_table(dict(zip(GEARS, result.gears, strict=True)), "\n".join(_rim_notes(result)))


def root_stress_table(gears: Mapping[str, GearResult], note: str) -> Table:
    """Each outline's three stresses over all load cases, with their change from the baseline."""
    rows: list[tuple[str, ...]] = []
    for label, gear in gears.items():
        for name, stress in variants(gear).items():
            sizes = figures(stress.root_diameter, 6), percent(stress.mesh_error, 2)
            rows.append((f"{label}, {name}", *_peaks(stress), *sizes))
            if name != BASELINE:
                changes = (percent(ratio - 1, signed=True) for ratio in stress.peaks / gear.baseline.peaks)
                rows.append(("  change", *changes, "", ""))
    header = ("", *(criterion.label for criterion in StressCriterion), "root dia., mm", "mesh error")
    return Table("Root stress, MPa", header, tuple(rows), note)


def _rim_notes(result: Result) -> Iterator[str]:
    for member, gear in zip(Member, result.gears, strict=True):
        rims = [f"{name} {figures(s.rim_stress)} MPa" for name, s in variants(gear).items() if s.rim_stress is not None]
        if rims:
            yield f"Tension on the back of the {member.label}'s thin rim: {', '.join(rims)}."


def import_table(result: Result) -> Table | None:
    """How the outlines from CAD lie against the design and the mate."""
    drawings = {m.label: gear.drawing for m, gear in zip(Member, result.gears, strict=True) if gear.drawing is not None}
    lines: dict[str, Callable[[ImportedOutline], str]] = {
        "file": lambda drawing: drawing.path.name,
        "flank deviation, mm": lambda drawing: f"{drawing.flank_deviation:z.4f}",
        "thickness deviation, mm": lambda drawing: f"{drawing.thickness_deviation:+z.4f}",
        "radial clearance, mm": lambda drawing: f"{drawing.clearance:z.4f}",
        "interference with the mate, mm": lambda drawing: f"{drawing.interference:z.4f}",
    }
    rows = tuple((name, *map(line, drawings.values())) for name, line in lines.items())
    return Table("Imported outlines", ("", *drawings), rows) if drawings else None


def flank_table(result: Result) -> Table | None:
    """The stresses under each torque alone. None where only the drive flanks carry one."""
    rows = tuple(
        (f"{member.label}, {name}, {side.label} torque", *_peaks(stress.under(side)))
        for member, gear in zip(Member, result.gears, strict=True)
        for side in gear.baseline.sides
        for name, stress in variants(gear).items()
        if len(stress.sides) > 1
    )
    header = ("", *(criterion.label for criterion in StressCriterion))
    return Table("Root stress under each torque alone, MPa", header, rows) if rows else None


def _peaks(stress: RootStress) -> list[str]:
    return [figures(float(peak)) for peak in stress.peaks]


def search_table(result: Result) -> Table | None:
    searches = [gear.search for gear in result.gears if gear.search is not None]
    if not searches:
        return None
    lines: dict[str, Callable[[OptimizedFillet], str]] = {
        "stop": lambda search: f"{search.state.stop}" + ("" if search.improved else ", no gain"),
        "shapes evaluated": lambda search: f"{search.state.evaluations:,}",
        "limits that bind": lambda search: (
            "\n".join(search.active_constraints) or ("none" if search.improved else MISSING)
        ),
        f"length within {percent(LEVEL_BAND, 0)} of the peak": lambda search: percent(search.level, 0),
        f"rise if made {FORM_ERROR:g} modules off": lambda search: percent(search.tolerance_rise, signed=True),
    }
    rows = tuple((name, *map(line, searches)) for name, line in lines.items())
    minimized = MINIMIZED[result.design.fillet.objective].label
    return Table(f"Search for the least {minimized} stress", ("", *GEARS), rows)


def rating_table(result: Result) -> Table:
    """The stresses beside the comparable symmetric pair's, and the coefficients that are their ratios."""
    rating, tensile = result.rating, [gear.rated.tensile for gear in result.gears]
    ours = [*tensile, result.contact_stress]
    names = [*(f"{gear} root, MPa" for gear in GEARS), "contact, MPa"]
    if rating is None:
        rows = [(name, figures(stress), MISSING, MISSING) for name, stress in zip(names, ours, strict=True)]
    else:
        theirs = [*rating.comparable.root_stress, rating.comparable.contact_stress]
        factors = [*(f"C_F = {factor:.3f}" for factor in rating.C_F), f"C_H = {rating.C_H:.3f}"]
        rows = list(zip(names, map(figures, ours), map(figures, theirs), factors, strict=True))
    if len(result.contact_stresses) > 1:
        rows += [(f"  {side.label} flanks", figures(s), "", "") for side, s in result.contact_stresses.items()]
    return Table("Against the comparable symmetric pair", ("", "this pair", "symmetric", "coefficient"), tuple(rows))
