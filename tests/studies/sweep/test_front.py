from hypothesis import given
from hypothesis import strategies as st

from asymgear.studies.sweep.result import Front
from asymgear.studies.sweep.schema import SweepTable
from tests.support.sweeps import row


@given(st.lists(st.tuples(st.integers(1, 6), st.integers(1, 6)), max_size=20), st.randoms())
def test_the_front_is_the_unbeaten_rows_in_any_order(points, generator):
    rows = [row(number, *point) for number, point in enumerate(points)]
    generator.shuffle(rows)
    unbeaten = {n for n, p in enumerate(points) if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)}
    assert {kept.number for kept in Front(SweepTable()).adding(rows).rows} == unbeaten


def test_a_row_outside_a_limit_is_not_on_the_front_and_hides_none():
    rows = [row(1, 100, 900, ratio=1.1), row(2, 100, 900, land=0.2), row(3, 200, 1000, ratio=1.2, land=0.3)]
    assert Front(SweepTable(min_contact_ratio=1.2, min_top_land_factor=0.3)).adding(rows).rows == (rows[2],)


def test_the_best_has_no_more_contact_stress_than_the_reference():
    front = Front(SweepTable()).adding([row(1, 300, 900), row(2, 250, 1000), row(3, 200, 1100)])
    assert front.best(row(0, 280, 1000)).number == 2
    assert front.best(row(0, 280, 800)).number == 1
    assert front.best(None).number == 3
