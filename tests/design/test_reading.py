import random

import pytest

from asymgear.design.design import load_design
from asymgear.errors import InputError
from asymgear.examples import example_path

TEXT = """name = "Förderer – 35°"
[pair]
teeth = [20, 49]
module = 5.0
drive_angle = "35°"
coast_angle = 20.0  # the user’s “coast”
face_width = [30.0, 27.0]
[load]
torque = 900.0
[fillet]
objective = "fatigue"
guards = false
"""


@pytest.fixture
def load(tmp_path):
    path = tmp_path / "Zahnräder für Süd" / "étage 1.toml"
    path.parent.mkdir()

    def load(content, overrides=None):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_design(str(path), overrides)

    return load


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(load, encoding, line_end):
    design = load(TEXT.replace("\n", line_end).encode(encoding))
    assert (design, design.name) == (load(TEXT), "Förderer – 35°")
    assert any("Windows-1252" in warning for warning in design.warnings) == (encoding == "cp1252")


def test_one_stray_byte_does_not_garble_the_rest(load):
    assert load(TEXT.encode() + b"# caf\xe9\n").name == "Förderer – 35°"


def test_a_misread_code_page_is_named_beside_the_error_it_causes(load):
    with pytest.raises(InputError, match=r"(?s)drive_angle.*save it as UTF-8"):
        load(TEXT.replace("Förderer –", "").encode("gbk"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[pair]", "[PAIR]"),
        ("face_width", "Face-Width"),
        ('"fatigue"', '"Fatigue"'),
        ('"fatigue"', "“fatigue”"),
        ('"fatigue"', "„fatigue“"),
        ('"fatigue"', "‘fatigue’"),
        ('"fatigue"', '"fatigue”'),
        ("false", "False"),
        ("false", '"no"'),
        (" = ", "\u00a0=\u00a0"),
        ("5.0", "5."),
        ("5.0", '"0.5 cm"'),
        ("[20, 49]", '[20.0,\n"49"]'),
        (TEXT, f"```toml\n{TEXT}```"),
    ],
)
def test_what_has_one_meaning_gives_the_same_design(load, old, new):
    assert load(TEXT.replace(old, new)) == load(TEXT)


def test_mending_leaves_the_users_text_alone(load):
    assert load(TEXT.replace("Förderer – 35°", "“True” .5").replace("false", "FALSE")).name == "“True” .5"


def test_a_design_without_a_name_takes_the_files(load):
    assert load(TEXT.split("\n", 1)[1]).name == "étage 1"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("5.0", "5,5", "line 4: pair.module: .*write 5.5"),
        ("900.0", "1,200", "line 9: load.torque: .*1.200 or 1200"),
        ('"35°"', "35°", 'line 5: .*write drive_angle = "35°"'),
        ("[20, 49]", "20/49", r"line 3: .*write \[20, 49\]"),
        ("[20, 49]", "[20, 49", "line 3: pair.teeth: .*closing"),
        ("false", "[false", "line 12: fillet.guards: .*closing"),
        ('"fatigue"', "'fatigue", "line 11: fillet.objective: .*quotes"),
        ("5.0", "", "line 4: pair.module: has no value"),
        ("5.0", "5.0 ; mm", "line 4: .*comment starts with #"),
        ("5.0", "5.0\nmodule = 6.0", "line 5: pair.module: is given twice"),
        ("5.0", "5.0\nModule = 6.0", "line 5: pair.module: is given twice"),
        ("[load]", "[load", "line 8: cannot read"),
        ("coast_angle", "Coast_Angel", r"line 6: pair.Coast_Angel: unknown key. Did you mean coast_angle\?"),
    ],
)
def test_a_refusal_has_the_line_and_the_mend(load, old, new, message):
    with pytest.raises(InputError, match=f"étage 1.toml, {message}"):
        load(TEXT.replace(old, new))


def test_all_errors_come_at_once_in_the_order_of_their_lines(load):
    text = TEXT.replace("5.0", "5,5").replace("coast_angle", "cost_angle").replace("27.0", "nan")
    with pytest.raises(InputError) as refusal:
        load(text.replace("900.0", "900.0\npower = 5").replace('"fatigue"', "fatigue"), {"search.seed": -1})
    heading, *told = str(refusal.value).split("\n  ")
    assert heading.endswith("has 6 errors:")
    assert [line.split(": ")[:2] for line in told[1:]] == [
        ["line 4", "pair.module"],
        ["line 6", "pair.cost_angle"],
        ["line 7", "pair.face_width"],
        ["line 10", "load.power"],
        ["line 12", "fillet.objective"],
    ]
    assert told[0].startswith("as set: search.seed: ")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        pytest.param("#" * 100_001, "the limit is 0.1 MB", id="size"),
        pytest.param("\n" * 3000, "the limit is 2000", id="lines"),
        pytest.param("#" * 5000, "the limit is 4000", id="line"),
        pytest.param("a = " + "[" * 2000, "nested too deeply", id="lists"),
        pytest.param("a." * 1000 + "a = 1", "nested too deeply", id="keys"),
        pytest.param(b"PK\x03\x04\x00\x00\x00\x00" + bytes(range(256)), "not a text file", id="binary"),
        pytest.param("", r"Add a \[pair\] table", id="empty"),
    ],
)
def test_what_is_no_design_file(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


def test_what_is_no_file(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        load_design(tmp_path / "absent.toml")
    with pytest.raises(InputError, match="is a folder"):
        load_design(tmp_path)


@pytest.mark.parametrize("count", [250, pytest.param(8000, marks=pytest.mark.slow)])
def test_a_mutated_file_loads_or_is_refused(load, count):
    chance = random.Random(count)
    originals = [example_path(name).read_text(encoding="utf-8") for name in ("fzg-c", "rating")] + [TEXT]
    pieces = [*"\"'[]{}=,.#\n\\-e0 °“”\0", "nan", '"""', "[[pair]]", "[rack]", "9" * 400, "true", "\nkind='lantern'\n"]
    loaded = 0
    for _ in range(count):
        text = chance.choice(originals)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(text))
            text = text[:at] + chance.choice(["", *pieces]) + text[at + chance.choice([0, 0, 1, 5]) :]
        try:
            design = load(text)
        except InputError as refusal:
            assert "étage 1.toml" in str(refusal)
        else:
            assert load(design.to_toml()) == design
            loaded += 1
    assert 0 < loaded < count
