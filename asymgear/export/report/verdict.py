"""What a run's report opens with."""

from dataclasses import dataclass

from asymgear.export.tables.table import figures, percent
from asymgear.geometry.pair import Member
from asymgear.optimizer.fillet import MINIMIZED
from asymgear.optimizer.state import Stop
from asymgear.pipeline.result import GearResult, Result
from asymgear.solver.criteria import StressCriterion

_NOTICED = 0.005  # a rise of another stress that the verdict names


@dataclass(frozen=True)
class Card:
    name: str
    value: str
    note: str = ""


def verdict(result: Result) -> list[str]:
    """A sentence or two for each gear: what was gained, and at what price."""
    criterion = MINIMIZED[result.design.fillet.objective]
    return [*(_gear_verdict(member.label, result.gears[member], criterion) for member in Member), *_unsafe(result)]


def _unsafe(result: Result) -> list[str]:
    """A gain is no good news where the pair would fail all the same."""
    rating = result.rating
    failures = {"root breakage": rating.S_F, "pitting": rating.S_H} if rating else {}
    return [
        f"The {member.label}'s safety factor against {failure} is {factor:.3f}: below 1, it fails the rating."
        for failure, factors in failures.items()
        for member, factor in zip(Member, factors or (), strict=False)
        if factor < 1
    ]


def _gear_verdict(label: str, gear: GearResult, criterion: StressCriterion) -> str:
    before, after = gear.baseline.peaks, gear.rated.peaks
    stress = f"{criterion.label} root stress"
    if len(gear.variants) == 1:
        return f"The {label}'s {stress} is {figures(before[criterion])} MPa, with its baseline fillet."
    if gear.drawing is not None and gear.drawing.sharp_corner:
        text = f"The {label}'s imported fillet has a sharp corner, and so no finite root stress."
    elif gear.rated is gear.baseline:
        text = f"The {label} keeps its baseline fillet, with a {stress} of {figures(before[criterion])} MPa."
    else:
        changes = after / before - 1
        text = (
            f"The {list(gear.variants)[-1]} fillet {'lowers' if changes[criterion] < 0 else 'raises'} the {label}'s "
            f"{stress} by {percent(abs(changes[criterion]))}, from {figures(before[criterion])} to "
            f"{figures(after[criterion])} MPa."
        )
        risen = [other for other in StressCriterion if other is not criterion and changes[other] > _NOTICED]
        text += "".join(f" Its {other.label} stress rises by {percent(changes[other])}." for other in risen)
    if gear.drawing is not None and gear.drawing.interference > 0:
        text += f" The mate would cut {figures(gear.drawing.interference, 2)} mm into this outline."
    if (gear.rated.rim_stress or 0.0) > gear.rated.tensile:
        text += f" The back of its thin rim has more tension than the fillet: {figures(gear.rated.rim_stress)} MPa."
    if gear.search is not None and gear.search.state.stop in (Stop.TIME, Stop.EVALUATIONS):
        text += f" The search ended at its {gear.search.state.stop}, so a better fillet may exist."
    return text


def cards(result: Result) -> list[Card]:
    rating = result.rating
    found = [
        Card(
            "Tensile root stress, MPa", _both([figures(gear.rated.tensile) for gear in result.gears]), "pinion / gear"
        ),
        Card("Contact stress, MPa", figures(result.contact_stress), "Hertz, nominal load"),
    ]
    if rating is not None:
        found.append(Card("C_F", _both([f"{factor:.3f}" for factor in rating.C_F]), "root, against symmetric"))
        found.append(Card("C_H", f"{rating.C_H:.3f}", "flank, against symmetric"))
    if rating is not None and rating.iso is not None:
        assumed = f"{len(rating.iso.assumptions)} inputs assumed"
        for name, factors in (("S_F, root breakage", rating.S_F), ("S_H, pitting", rating.S_H)):
            found += [Card(name, _both([f"{factor:.2f}" for factor in factors]), assumed)] if factors else []
    return found


def _both(values: list[str]) -> str:
    return " / ".join(values)
