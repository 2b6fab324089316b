import json
import re
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from asymgear.design.design import load_design
from asymgear.design.json_schema import design_schema
from asymgear.design.keys import every_key
from asymgear.design.tables import DesignFile
from asymgear.examples import example_path

DOCS = Path(__file__).parents[2] / "docs"
VALIDATOR = Draft7Validator(design_schema())


def test_the_published_schema_is_current():
    Draft7Validator.check_schema(design_schema())
    published = json.loads((DOCS / "design.schema.json").read_text(encoding="utf-8"))
    assert published == design_schema(), "run: asymgear schema > docs/design.schema.json"


@pytest.mark.parametrize("name", ["rating", "fzg-c", "template"])
def test_the_schema_takes_files_as_written_and_as_resolved(name):
    VALIDATOR.validate(tomllib.loads(example_path(name).read_text(encoding="utf-8")))
    VALIDATOR.validate(load_design(example_path(name)).to_document())


@pytest.mark.parametrize(
    ("key", "value", "valid"),
    [
        ("module", "0.2 in", True),
        ("face_width", ["1 in", 20], True),
        ("bore_diameter", [20, "solid"], True),
        ("module", -1, False),
        ("module", "large", False),
        ("teeth", [20, 30, 40], False),
        ("teeth", 20.5, False),
        ("kind", "helical", False),
        ("coast_angel", 20, False),
    ],
)
def test_the_schema_tells_good_from_bad(key, value, valid):
    document = load_design().to_document()
    document["pair"][key] = value
    assert VALIDATOR.is_valid(document) == valid


def test_the_manual_has_every_key_and_its_examples_load():
    page = (DOCS / "design-file.md").read_text(encoding="utf-8")
    keys = [path[-1] for path, key in every_key(DesignFile).items() if not key.table and path[0] != "rating"]
    assert [key for key in keys if f"| `{key}` |" not in page] == []
    examples = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    assert examples
    assert all(load_design(tomllib.loads(example)).warnings == () for example in examples)
    for code in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(code, {"load_design": load_design})
