"""Checks of the numbers and words that the public functions take beside a design."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from numbers import Real

from asymgear.errors import InputError
from asymgear.geometry.spec import Both

OneOrTwo = float | Sequence[float]


def checked(name: str, value: object, least: float, most: float) -> float:
    """The value as a float. Raises InputError unless it is a number from `least` to `most`."""
    if not isinstance(value, Real) or isinstance(value, bool) or not least <= float(value) <= most:
        raise InputError(f"must be a number from {least:g} to {most:g}, not {value!r}.", key=name)
    return float(value)


def checked_two(name: str, value: OneOrTwo, least: float, most: float) -> Both:
    """The checked values of pinion and gear; one value serves both."""
    values = list(value) if isinstance(value, Sequence) and not isinstance(value, str) else [value]
    if len(values) not in (1, 2):
        raise InputError(f"give one value, or two for the pinion and the gear, not {len(values)}.", key=name)
    return checked(name, values[0], least, most), checked(name, values[-1], least, most)


def one_of(key: str, value: str, choices: Iterable[str]) -> str:
    """The choice that the value names, in any letter case. Raises InputError with the nearest choice."""
    word, known = str(value).strip().lower(), [str(choice) for choice in choices]
    if word in known:
        return word
    guess = "".join(f" Did you mean {near}?" for near in get_close_matches(word, known, n=1))
    raise InputError(f'"{value}" is not one of {", ".join(known)}.{guess}', key=key)
