"""Readable stand-ins for the characters that a console's encoding lacks."""

import codecs
import io
import unicodedata

_HANDLER = "asymgear.substitute"
_SUBSTITUTES = {
    "°": " deg", "µ": "u", "μ": "u", "·": "*", "⋅": "*", "×": "x", "²": "^2", "³": "^3", "√": "sqrt ", "±": "+/-",
    "≤": "<=", "≥": ">=", "≈": "~", "−": "-", "–": "-", "—": "-", "→": "->", "•": "*", "⁄": "/", "ß": "ss",
    "“": '"', "”": '"', "„": '"', "«": '"', "»": '"', "″": '"', "‘": "'", "’": "'", "‚": "'", "′": "'",
}  # fmt: skip


def _substitute(character: str) -> str:
    """A symbol's usual spelling, a Greek letter's name, or a letter without its accent; "?" if there is none."""
    if character in _SUBSTITUTES:
        return _SUBSTITUTES[character]
    match unicodedata.name(character, "").split():
        case ["GREEK", case, "LETTER", name]:
            return name.lower() if case == "SMALL" else name.capitalize()
    return unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"


def _handle(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_substitute, error.object[error.start : error.end])), error.end


codecs.register_error(_HANDLER, _handle)


def use_substitutes(stream: io.TextIOWrapper) -> None:
    stream.reconfigure(errors=_HANDLER)


def readable(text: str, encoding: str) -> str:
    """The text as a stream in this encoding will show it, so that its width can be measured."""
    return text.encode(encoding, _HANDLER).decode(encoding)
