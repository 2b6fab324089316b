import json

import pytest

from asymgear.cli.app import main
from asymgear.examples import example_path

FZG = str(example_path("fzg-c"))


def test_the_sheet_shows_origins_and_says_which_fillets_are_rated(capsys):
    assert main(["rate", FZG, "--set", "rating.factors.K_A=1.25"]) == 0
    out, err = capsys.readouterr()
    rows = {line.split()[0]: line.split() for line in out.splitlines() if len(line.split()) > 3}
    assert rows["K_A"][1:3] == ["1.25", "given"]
    assert "computed" in rows["K_V"]
    assert "Rated with the baseline fillets" in out
    assert "load.life_hours" in err


def test_a_run_converts_given_safety_factors_as_json(rating_run, capsys):
    arguments = ["--root-safety", "2", "3", "--flank-safety", "1", "1.5", "--json"]
    assert main(["rate", str(rating_run.folder), *arguments]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document.keys() == rating_run.to_dict().keys()
    assert document["rating"]["S_F"] == pytest.approx([2 * rating_run.rating.C_F[0], 3 * rating_run.rating.C_F[1]])
    assert document["rating"]["iso"] is None


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ([FZG, "--set", "load.speed="], "load.speed"),
        ([FZG, "--set", "rating.accuracy_grade=14"], "rating.accuracy_grade"),
        ([FZG, "--flank-safety", "1", "0"], "--flank-safety"),
        ([str(example_path("fzg-c").parent)], "not a finished run"),
    ],
)
def test_bad_input_is_named(arguments, named, capsys):
    assert main(["rate", *arguments]) == 2
    out, err = capsys.readouterr()
    assert named in err
    assert out == ""
