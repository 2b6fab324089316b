"""Reading text and TOML as people save them. Unambiguous mistakes are repaired; others are refused with their line."""

import codecs
import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from asymgear.design.document import MOST_PROBLEMS, Document, KeyProblem, folded
from asymgear.design.keys import KeyPath, fold
from asymgear.design.quantities import comma_advice, slash_advice, two_pitch_advice
from asymgear.errors import InputError, Message

CODE_PAGE = "Windows-1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
Source = str | os.PathLike[str] | Mapping[str, Any]
MOST_BYTES = 100_000
MOST_LINES = 2000
LONGEST_LINE = 4000
_MOST_REPAIRS = 200
_ANY_CODE_PAGE = "°µ·“”„‘’"  # the same bytes in the European code pages
_NAME = r"""(?:[^\s=#\[\]{},"']|[ \t]|"[^"]*"|'[^']*')++"""
_HEADER = re.compile(rf"\s*+\[+({_NAME})\]")
_ASSIGNMENT = re.compile(rf"({_NAME})=\s*+(.*)")
_TOO_DEEP = re.compile(r"""^\[*+(?:[\w"' \t-]*+\.){50}|(?:[\[{]\s*+){50}""", re.MULTILINE)  # these stall the parser
_STRING_OR_COMMENT = re.compile(r"""("(?:[^"\\]|\\.)*+"?|'[^']*+'?|#.*)""")
_CURLY_STRING = re.compile(r"""[“”„«»"]([^“”„«»"]*+)[“”«»"]|[‘’‚]([^‘’‚]*+)[‘’]""")
_LOOKALIKES = {ord(space): " " for space in "\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\f\v"} | {
    ord("−"): "-",
    ord("–"): "-",
    ord("\u200b"): "",
}


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return _narrow_encoding(data)


def _narrow_encoding(data: bytes) -> str:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return CODE_PAGE
    return "utf-8"


def read_text(path: Path, most_bytes: int) -> tuple[str, str]:
    """The text with plain line ends, and its encoding. What is neither UTF-8 nor UTF-16 is taken for CODE_PAGE."""
    try:
        if path.is_dir():
            raise InputError("is a folder; give a file.", place=path)
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except FileNotFoundError as error:
        raise InputError("no such file.", place=path) from error
    except OSError as error:
        raise InputError(f"cannot be read: {(error.strerror or str(error)).lower()}.", place=path) from error
    if len(data) > most_bytes:
        raise InputError(f"is too large; the limit is {most_bytes / 1e6:g} MB.", place=path)
    encoding = _encoding(data)
    if encoding == CODE_PAGE:  # line by line, since one line pasted from elsewhere must not garble a file in UTF-8
        lines = data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)
        text = "".join(line.decode(_narrow_encoding(line), errors="replace") for line in lines)
    else:
        text = data.decode(encoding, errors="replace")
    text = text.rstrip("\0\x1a")
    if "\0" in text:
        raise InputError("is not a text file. Save it as plain text.", place=path)
    return text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), encoding


def read_document(source: Source) -> Document:
    """The values of a TOML file, or of a mapping that stands for one."""
    if isinstance(source, Mapping):
        return Document({str(key): value for key, value in source.items()})
    path = Path(os.path.expanduser(source))  # noqa: PTH111 - Path.expanduser raises on an unknown user
    text, encoding = read_text(path, MOST_BYTES)
    lines = text.split("\n")
    _check_size(lines, str(path))
    values, problems = _parse(lines, str(path))
    guessed = encoding == CODE_PAGE and any(
        not letter.isascii() and letter not in _ANY_CODE_PAGE for letter in str(values)
    )
    warning = f"The file is not UTF-8 and was read as {CODE_PAGE}. If its text looks wrong, save it as UTF-8."
    return Document(
        values, str(path), _key_lines(lines), problems=problems, warnings=(Message(warning),) if guessed else ()
    )


def read_value(text: str) -> Any:
    """A value typed on the command line: TOML, or else text that needs no quotes, alone or in a list."""
    try:
        (value,) = tomllib.loads(f"value = {_repaired(text)}").values()
    except (ValueError, RecursionError):
        inner = re.fullmatch(r"\[([^\[\]]*)\]", text.strip())
        return [read_value(item) for item in inner[1].split(",")] if inner else text.strip()
    return value if isinstance(value, int | float | str | list | dict) else text.strip()


def _check_size(lines: list[str], source: str) -> None:
    if len(lines) > MOST_LINES:
        raise InputError(f"has {len(lines)} lines; the limit is {MOST_LINES}.", place=source)
    for number, line in enumerate(lines, start=1):
        if len(line) > LONGEST_LINE:
            raise InputError(f"is too long; the limit is {LONGEST_LINE} characters.", place=f"{source}, line {number}")
    if _TOO_DEEP.search("\n".join(lines)):
        raise InputError("is nested too deeply; the limit is 50 levels.", place=source)


def _parse(lines: list[str], source: str) -> tuple[dict[str, Any], tuple[KeyProblem, ...]]:
    """The values and problems of the lines. A failing line is repaired in place, or else noted and left out."""
    problems: list[KeyProblem] = []
    repairs = 0
    while True:
        try:
            return tomllib.loads("\n".join(lines) + "\n"), tuple(problems)
        except tomllib.TOMLDecodeError as error:
            cause, index = _failure(error, lines)
        except (ValueError, RecursionError) as error:
            raise InputError("holds a value that is too long or nested too deeply.", place=source) from error
        if (repaired := _repaired(lines[index])) != lines[index] and repairs < _MOST_REPAIRS:
            lines[index], repairs = repaired, repairs + 1
            continue
        assignment = _ASSIGNMENT.match(lines[index])
        table = next((match[1] for line in reversed(lines[:index]) if (match := _HEADER.match(line))), "")
        key = ".".join(part.strip() for part in (table, assignment[1]) if part) if assignment else ""
        problems.append(KeyProblem(key, _advice(lines[index], cause), index + 1))
        if not assignment or len(problems) >= MOST_PROBLEMS or _is_open(lines[index]):
            raise Document({}, source).refusal(problems)
        lines[index] = ""


def _code(line: str) -> str:
    """The line without its strings and comment."""
    return _STRING_OR_COMMENT.sub("", line)


def _is_open(line: str) -> bool:
    return _code(line).count("[") > _code(line).count("]")


def _failure(error: tomllib.TOMLDecodeError, lines: list[str]) -> tuple[str, int]:
    """The cause of a TOML error, and the index of the line at fault."""
    cause, _, place = str(error).rpartition(" (at ")
    match = re.match(r"line (\d+)", place)
    index = min(int(match[1]) if match else len(lines), len(lines)) - 1
    if not match and "'" in cause:  # the parser looks for the closing quote to the end of the file
        return cause, next((i for i, line in enumerate(lines) if line.partition("#")[0].count("'") % 2), index)
    if not match or _ASSIGNMENT.match(lines[index]) or _HEADER.match(lines[index]):
        start = next((i for i in range(index - bool(match), -1, -1) if _ASSIGNMENT.match(lines[i])), index)
        if start < index and _is_open(" ".join(map(_code, lines[start : index + (not match)]))):
            return "Unclosed array", start
    return cause, index


def _repaired(line: str) -> str:
    """The line without what a word processor or another language put in: curly quotes, a code fence, True."""
    if line.lstrip().startswith("```"):
        return ""
    if re.search("[“”„«»‘’‚]", _code(line)) or line.count('"') == 1:
        line = _CURLY_STRING.sub(lambda match: f'"{match[1]}"' if match[2] is None else f"'{match[2]}'", line)
    parts = _STRING_OR_COMMENT.split(line)
    for index in range(0, len(parts), 2):
        code = re.sub(r"(?i)\b(true|false)\b", lambda match: match[0].lower(), parts[index].translate(_LOOKALIKES))
        parts[index] = re.sub(r"(?<![\w.])\.(?=\d)", "0.", re.sub(r"(?<=\d)\.(?![\w.])", ".0", code))
    return "".join(parts)


def _advice(line: str, cause: str) -> str:
    assignment = _ASSIGNMENT.match(line)
    if cause.startswith(("Cannot overwrite", "Cannot declare")):
        return "is given twice. Keep one" if assignment else f"{line.strip()[:60]} is given twice. Join the two tables"
    if assignment is None:
        return f'cannot read "{line.strip()[:60]}". A line is key = value, a [table] or a # comment'
    key, value = assignment[1].strip(), assignment[2].partition("#")[0].strip()[:80]
    if re.search(r"\s|[^\x00-\x7f]", key) and not re.search("[\"'.]", key):
        return "a key has only English letters, digits and underscores, as in face_width"
    if not value:
        return "has no value. Give one, or remove the line"
    if _is_open(line):
        return "the list lacks its closing ]"
    if value.startswith("["):
        return f'cannot read {value}. A list has commas between its values and units in quotes: [1.5, "2 in"]'
    if value.startswith(("'", '"', "{")):
        return f"cannot read {value}. Text stands between two like quotes; use ' around text with \\ or \""
    if advice := comma_advice(value):
        return advice
    if fold(key).endswith("diametral_pitch") and (advice := two_pitch_advice(value)):
        return advice
    if re.fullmatch(r"[-+\d./ ]+", value) and (advice := slash_advice(value)):
        return advice
    if re.fullmatch(r"[-+\d.]++(\s*+[,;/]\s*+[-+\d.]++)+", value):
        return f"two values go in brackets: write [{', '.join(re.findall(r'[-+0-9.]+', value))}]"
    if re.fullmatch(r"[-+\d. ']+", value):
        return f"cannot read {value}. Write a number with one decimal point, and no spaces or leading zeros"
    if re.search(r"[;*=(\"]|//", value) and not re.fullmatch(r"[\d.]+ ?\w+\*\w+", value):
        return f"cannot read {value}. Give a number, a [list] or text in quotes; a comment starts with #"
    return f'text and values with a unit need quotes: write {key} = "{value}"'


def _key_lines(lines: list[str]) -> dict[KeyPath, int]:
    found: dict[KeyPath, int] = {}
    table: KeyPath = ()
    in_text = False
    for number, line in enumerate(lines, start=1):
        if not in_text and (header := _HEADER.match(line)):
            table = folded(header[1])
            found[table] = number
        elif not in_text and (assignment := _ASSIGNMENT.match(line)):
            found[table + folded(assignment[1])] = number
        in_text ^= (line.count('"""') + line.count("'''")) % 2 == 1
    return found
