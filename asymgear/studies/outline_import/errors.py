"""Why a drawn line is not the design's gear."""

from enum import IntEnum

from asymgear.errors import InputError
from asymgear.geometry.gear import Gear

_UNIT_SLIPS = {25.4: "inches and mm", 10.0: "cm and mm", 2.54: "inches and cm", 1000.0: "metres and mm"}


class Certainty(IntEnum):
    """Of several lines and units that all fail, the most certain cause is the one to tell."""

    NO_GEAR = 0
    OTHER_SIZE = 1
    THIS_SIZE = 2


class Misfit(InputError):
    def __init__(self, message: str, certainty: Certainty = Certainty.THIS_SIZE) -> None:
        super().__init__(message)
        self.certainty = certainty


def mirrored() -> Misfit:
    return Misfit(
        "the outline is mirrored: its drive and coast flanks are exchanged. With a tooth on +Y the drive flank "
        "must face -X. Export it from the gear's other face, or mirror it."
    )


def wrong_scale(factor: float) -> Misfit:
    slips = [units for ratio, units in _UNIT_SLIPS.items() if abs(max(factor, 1 / factor) / ratio - 1) < 0.05]
    mend = f"That is a mix-up of {slips[0]}: check the file's units." if slips else "Export it at a scale of 1:1."
    certainty = Certainty.THIS_SIZE if abs(factor - 1) < 0.3 else Certainty.OTHER_SIZE
    return Misfit(f"the outline is wrongly scaled: it is {factor:.4g} times the design's size. {mend}", certainty)


def wrong_teeth(count: int, gear: Gear) -> Misfit:
    return Misfit(f"the outline is of a gear with {count} teeth, but the design's has {gear.teeth}.")


def wrong_flanks(form: float, thickness: float, gear: Gear) -> Misfit:
    found = ""
    if form < 1:
        found = (
            f": their form is off by {form * gear.module:.3g} mm "
            f"and the teeth's thickness by {thickness * gear.module:+.3g} mm"
        )
    return Misfit(f"the outline's flanks are not the design's{found}. Check the pressure angles and the thickness.")


def left_open(start: complex, end: complex, certainty: Certainty = Certainty.THIS_SIZE) -> Misfit:
    return Misfit(
        f"the outline is open: it has loose ends {abs(end - start):.3g} mm apart, at ({start.real:.3f}, "
        f"{start.imag:.3f}) and ({end.real:.3f}, {end.imag:.3f}) mm. Give a closed gear, or one unbroken tooth space.",
        certainty,
    )
