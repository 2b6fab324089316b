"""Alipiev, "Spur gear drives with asymmetric involute-lantern meshing".

The paper has no numeric example, so its equations are checked against the built outline. The three pairs come from
an independent solution of its two conditions, and are met to their last digit. The angle of its equation 12 must
be taken as a magnitude, or equation 10 turns the flank the wrong way.
"""

import math
from dataclasses import replace

import pytest

from asymgear.errors import InputError
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.geometry.spec import Kind, PairSpec
from asymgear.studies.lantern.geometry import build_lantern_pair
from asymgear.studies.papers.lantern import RESOLUTION, equation_checks
from tests.support.rolling import roll

PAIRS = [
    ((3, 4), 43, 1.0389, (0.58059, 0.17333), (2.69402, 2.82660)),
    ((3, 3), 47, 1.0240, (0.33174, 0.33174), (2.45654, 2.45654)),
    ((2, 2), 58, 1.0188, (0.18958, 0.18958), (1.78658, 1.78658)),
]
each_pair = pytest.mark.parametrize(("teeth", "angle"), [pair[:2] for pair in PAIRS])


def built(teeth, angle, module=1.0):
    return build_lantern_pair(PairSpec(teeth, math.radians(angle), math.radians(angle), (1, 1), Kind.LANTERN, module))


@pytest.mark.parametrize(("teeth", "angle", "ratio", "lanterns", "tips"), PAIRS)
def test_the_radii_meet_the_independent_solution(teeth, angle, ratio, lanterns, tips):
    pair = built(teeth, angle)
    assert pair.involutes.contact_ratio(Side.DRIVE) == pytest.approx(ratio, abs=5e-5)
    assert [pair.lantern(member).radius for member in Member] == pytest.approx(lanterns, abs=5e-6)
    assert [pair.tip_circle(member) for member in Member] == pytest.approx(tips, abs=5e-6)


@each_pair
def test_the_outline_obeys_the_papers_equations(teeth, angle):
    checks = equation_checks(built(teeth, angle, module=2.5))
    assert len(checks) == 12
    for check in checks:
        assert check.built == pytest.approx(check.paper, abs=2 * RESOLUTION), check


def test_the_equations_notice_a_wrong_lantern():
    pair = built((3, 4), 43)
    wrong = replace(pair, lanterns=replace(pair.lanterns, radii=(0.58, 0.17)))
    missed = {check.equation for check in equation_checks(wrong) if abs(check.built - check.paper) > 1e-5}
    assert missed == {"9 to 12", "17, 18", "19"}


@each_pair
def test_the_outlines_roll_in_touch_and_without_overlap(teeth, angle):
    pair = built(teeth, angle)
    outlines = [outline.points() for outline in pair.outlines]
    overlap, gap = roll(lambda m, points, turn: pair.involutes.place(Member(m), points, turn), outlines, teeth[0], 1.0)
    assert max(overlap, gap) < 2e-4  # the chord errors of both


@pytest.mark.parametrize(
    ("teeth", "angle", "advice"),
    [((2, 3), 53, "no outline exists.*the angles from"), ((3, 6), 36, "no pressure angle.*at most 5")],
)
def test_pairs_without_an_outline_are_refused(teeth, angle, advice):
    with pytest.raises(InputError, match=advice):
        built(teeth, angle)
