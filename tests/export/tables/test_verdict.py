import re
from dataclasses import replace

import numpy as np
import pytest

from asymgear.cli.output import show_result
from asymgear.export.tables.summary import rating_table, search_table
from asymgear.export.tables.verdict import verdict
from asymgear.optimizer.fillet import OptimizedFillet
from asymgear.optimizer.state import Stop
from asymgear.pipeline.rating import RatingRequest, rate_meshes
from tests.support.designs import with_rating


def with_pinion(result, search):
    return replace(result, gears=(replace(result.pinion, search=search), result.gear))


def test_the_verdict_names_the_price_of_a_gain(rating_run):
    baseline, search = rating_run.pinion.baseline, rating_run.pinion.search
    notched = replace(baseline, surface=baseline.surface * np.where(baseline.surface > 0, 0.8, 1.5))
    text = verdict(with_pinion(rating_run, replace(search, stress=notched)))[1]
    assert "lowers the pinion's tensile root stress by 20.0 %" in text
    assert "compressive stress rises by 50.0 %" in text


def test_a_search_that_was_cut_short_and_gained_nothing_says_so(rating_run):
    state = replace(rating_run.pinion.search.state, stop=Stop.TIME)
    result = with_pinion(rating_run, OptimizedFillet(rating_run.pinion.baseline, False, state))
    text = verdict(result)[1]
    assert "keeps its baseline fillet" in text and "time limit" in text
    assert [row[1] for row in search_table(result).rows if row[0] != "evaluations"] == [
        "time limit, no gain",
        "–",
        "–",
        "–",
        "–",
    ]


def test_without_a_comparable_pair_the_contact_stress_is_still_shown(rating_run):
    assert rating_table(with_rating(rating_run, None)).rows[-1] == ("contact, MPa", "1276", "–", "–")


def test_a_run_opens_with_whether_it_carries_its_load_and_what_limits_it(rating_run, capsys):
    opening = verdict(rating_run)[0]
    assert opening.startswith("The pair carries its load of 900.0 N·m. Its capacity is 1")
    assert "limited by pitting: the pinion's S_H is 1.09" in opening
    show_result(rating_run, as_json=False)
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.index(opening) < printed.index("Root stress")
    assert "The pair carries its load" in (rating_run.folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        ({"root_safety": 9, "flank_safety": (1.2, 0.9)}, r"does NOT carry .* pitting: the gear's S_H is 0\.97"),
        ({"root_safety": 1.4, "flank_safety": 9}, r"does NOT carry .* root breakage: the pinion's S_F_fatigue is"),
        ({"root_safety": 9, "iso": False}, "safe against root breakage: .* The rest is not rated"),
        ({"root_safety": 1, "iso": False}, "does NOT carry .* against a minimum of 1.4"),
        ({"iso": False}, "is not known"),
    ],
)
def test_the_verdict_goes_by_the_weakest_safety_that_is_known(rating_run, arguments, wanted):
    rating = rate_meshes(rating_run.train, rating_run.gears, rating_run.meshes, _request(**arguments))[0].rating
    assert re.search(wanted, verdict(with_rating(rating_run, rating))[0])


def _request(iso=True, **safeties):
    return RatingRequest(True, iso, **{name: tuple(np.broadcast_to(v, 2).tolist()) for name, v in safeties.items()})
