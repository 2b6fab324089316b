from dataclasses import replace

import numpy as np

from asymgear.export.report.verdict import verdict
from asymgear.export.tables.summary import rating_table, search_table
from asymgear.optimizer.fillet import OptimizedFillet
from asymgear.optimizer.state import Stop
from tests.support.designs import with_rating


def with_pinion(result, search):
    return replace(result, gears=(replace(result.pinion, search=search), result.gear))


def test_the_verdict_names_the_price_of_a_gain(rating_run):
    baseline, search = rating_run.pinion.baseline, rating_run.pinion.search
    notched = replace(baseline, surface=baseline.surface * np.where(baseline.surface > 0, 0.8, 1.5))
    text = verdict(with_pinion(rating_run, replace(search, stress=notched)))[0]
    assert "lowers the pinion's tensile root stress by 20.0 %" in text
    assert "compressive stress rises by 50.0 %" in text


def test_a_search_that_was_cut_short_and_gained_nothing_says_so(rating_run):
    state = replace(rating_run.pinion.search.state, stop=Stop.TIME)
    result = with_pinion(rating_run, OptimizedFillet(rating_run.pinion.baseline, False, state))
    text = verdict(result)[0]
    assert "keeps its baseline fillet" in text and "time limit" in text
    assert [row[1] for row in search_table(result).rows if row[0] != "evaluations"] == [
        "time limit, no gain",
        "–",
        "–",
        "–",
    ]


def test_without_a_comparable_pair_the_contact_stress_is_still_shown(rating_run):
    assert rating_table(with_rating(rating_run, None)).rows[2] == ("contact, MPa", "1276", "–", "–")


def test_a_safety_factor_below_one_is_in_the_verdict(rating_run):
    rating = replace(rating_run.rating, C_H=1.0, flank_safety=(1.2, 0.9))
    (failure,) = verdict(with_rating(rating_run, rating))[2:]
    assert "gear's safety factor against pitting is 0.900" in failure
