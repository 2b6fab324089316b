import pytest

from asymgear.studies.papers.result import Agreement, Assumption, ComparisonRow, Value
from asymgear.studies.papers.tolerances import Rule, Tolerance

TIPS, STEEL = Assumption("tip radius", "0", "0.2 mm"), Assumption("modulus", "206 GPa", "200 GPa")


def within(rule, size):
    return Tolerance("kind", rule, size, "so much", "why")


@pytest.mark.parametrize(
    ("rule", "size", "printed", "inside", "outside"),
    [
        (Rule.LAST_DIGIT, 1, "1.20", 1.21, 1.211),
        (Rule.LAST_DIGIT, 1, "1.2", 1.11, 1.09),
        (Rule.LAST_DIGIT, 1, "408", 409, 409.1),
        (Rule.RELATIVE, 0.05, "-200", -191, -189),
        (Rule.ABSOLUTE, 3, "-15.2", -12.3, -12.1),
        (Rule.AT_LEAST, 0, "30", 80, 29.9),
        (Rule.AT_MOST, 0, "2", 0, 2.1),
    ],
)
def test_the_status_follows_from_the_tolerance(rule, size, printed, inside, outside):
    statuses = [ComparisonRow("q", printed, Value(ours), within(rule, size)).status for ours in (inside, outside)]
    assert statuses == [Agreement.AGREES, Agreement.DIFFERS]


def test_a_cause_is_told_only_of_a_difference():
    tolerance = within(Rule.RELATIVE, 0.01)
    assert ComparisonRow("q", "100", Value(100.5), tolerance, "A misprint.").note == ""
    assert ComparisonRow("q", "100", Value(98), tolerance, "A misprint.").note == (
        "Off by -2.0 %; the tolerance is so much. A misprint."
    )
    assert ComparisonRow("q", "100", Value(98), tolerance).reason == "The cause is not known."


def test_without_a_tolerance_even_an_equal_value_is_not_comparable():
    row = ComparisonRow("q", "1.47", Value(1.47), None, "An input.")
    assert (row.status, row.note) == (Agreement.NOT_COMPARABLE, "An input.")


def test_an_alternative_that_would_agree_is_told_and_not_adopted():
    row = ComparisonRow("q", "1.20", Value(1.215, ((TIPS, 1.197),)), within(Rule.LAST_DIGIT, 1))
    assert row.status is Agreement.DIFFERS
    assert "Assumed tip radius: 0; with 0.2 mm, ours is 1.197." in row.note


def test_an_assumption_changes_both_sides_of_a_ratio_at_once():
    above, below = Value(6.0, ((TIPS, 12.0),)), Value(3.0, ((TIPS, 4.0), (STEEL, 2.0)))
    assert above / below == Value(2.0, ((TIPS, 3.0), (STEEL, 3.0)))
    assert above.change_from(below) == Value(100.0, ((TIPS, 200.0), (STEEL, 200.0)))
