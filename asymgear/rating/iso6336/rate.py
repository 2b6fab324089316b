"""A whole rating, from a pair and its duty to the safety factors."""

import math
from collections.abc import Mapping
from dataclasses import replace

from asymgear.design.rating_table import RatingTable, ShaftTable
from asymgear.rating.iso6336.bending import S_F, d_f, d_Ff
from asymgear.rating.iso6336.conditions import alpha_wt, eps_alpha, line_load
from asymgear.rating.iso6336.pair import BOTH, Duty, SpurPair
from asymgear.rating.iso6336.pitting import S_H
from asymgear.rating.iso6336.result import Entry, IsoRating, Origin, input_entries
from asymgear.rating.iso6336.sheet import Sheet


def rate_pair(
    pair: SpurPair, duty: Duty, table: RatingTable | None = None, origins: Mapping[str, Origin] | None = None
) -> IsoRating:
    """Rate a symmetric spur pair by ISO 6336:2019, method B.

    `origins` names the fields of the pair, its gears and the duty that the user did not give.
    """
    table = table or RatingTable()
    sheet = Sheet(pair, duty, table)
    _warn_of_scope(sheet)
    for quantity in (d_f, d_Ff, S_H, S_F):
        for gear in BOTH:
            quantity(sheet, gear)
    entries = sheet.entries()
    _warn_of_unused_keys(sheet, table, {entry.symbol for entry in entries})
    settings = [part for entry in entries if entry.symbol in RatingTable.model_fields for part in _plain(entry)]
    return IsoRating(
        inputs=(*input_entries(pair, duty, origins or {}), *settings),
        factors=tuple(entry for entry in entries if entry.symbol not in RatingTable.model_fields),
        warnings=tuple(sheet.warnings),
    )


def _plain(entry: Entry) -> list[Entry]:
    """The entry itself, or for a sub-table one entry for each of its keys."""
    if not isinstance(entry.value, ShaftTable):
        return [entry]
    return [
        replace(
            entry,
            symbol=f"{entry.symbol}.{key}",
            description=ShaftTable.model_fields[key].description or "",
            value=value,
            unit="mm" if isinstance(value, float) else "",
        )
        for key, value in entry.value
    ]


def _warn_of_scope(sheet: Sheet) -> None:
    angle = math.degrees(max(sheet.pair.pressure_angle, alpha_wt(sheet)))
    least = math.degrees(min(sheet.pair.pressure_angle, alpha_wt(sheet)))
    ratio, load = eps_alpha(sheet), line_load(sheet)
    sheet.warn_if(
        angle > 25.005,
        f"ISO 6336 asks that results above a 25° pressure angle, here {angle:.4g}°, be confirmed by experience.",
    )
    sheet.warn_if(least < 14.995, f"ISO 6336 covers pressure angles from 15°, not {least:.4g}°.")
    sheet.warn_if(
        ratio >= 2,
        f"At a contact ratio of {ratio:.3f} ISO 6336 counts on two pairs of teeth sharing the load, which takes"
        " accurate teeth; its root stress falls by 30 % at a contact ratio of exactly 2.",
    )
    sheet.warn_if(ratio > 2.5, f"ISO 6336 covers contact ratios up to 2.5, not {ratio:.3f}.")
    sheet.warn_if(
        load < 100,
        f"The line load is {load:.3g} N/mm; below 100 N/mm the teeth may rattle and the load factors are uncertain.",
    )
    for gear in sheet.pair.gears:
        sheet.warn_if(
            not 170000 <= gear.youngs_modulus <= 230000,
            f"is {gear.youngs_modulus:g} MPa, but the rating's strengths are those of steel.",
            "material.youngs_modulus",
        )


def _warn_of_unused_keys(sheet: Sheet, table: RatingTable, used: set[str]) -> None:
    for prefix, source in (("rating", table), ("rating.factors", table.factors)):
        for key, value in source:
            sheet.warn_if(
                value is not None and key != "factors" and key not in used,
                "has no effect. It does not apply to this material, grade or life, or what depends on it is given.",
                f"{prefix}.{key}",
            )
    sheet.warn_if(
        sheet.duty.life_hours is not None and "N_L" not in used,
        "has no effect on the rating, since its life factors are given.",
        "load.life_hours",
    )
