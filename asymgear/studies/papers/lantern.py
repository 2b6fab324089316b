"""Alipiev, "Spur gear drives with asymmetric involute-lantern meshing": its equations against the built outline."""

import math
from collections.abc import Iterator
from dataclasses import replace

from asymgear.design.design import load_design
from asymgear.examples import example_path
from asymgear.studies.lantern.geometry import LanternPair, build_lantern_pair
from asymgear.studies.papers import tolerances as within
from asymgear.studies.papers.lantern_equations import equation_checks
from asymgear.studies.papers.paper import Paper, Parts, Sketch
from asymgear.studies.papers.result import Assumption, ComparisonRow, Section, Value

_OTHER_ANGLE = 43.5


def _parts() -> Parts:
    spec = load_design(example_path("lantern")).pair
    pair, angle = build_lantern_pair(spec), math.radians(_OTHER_ANGLE)
    assumption = Assumption("pressure angle", f"{math.degrees(spec.drive_angle):g}°", f"{_OTHER_ANGLE:g}°")
    other = build_lantern_pair(replace(spec, drive_angle=angle, coast_angle=angle))
    yield Section("Figure 3, 3/4 teeth, in modules", tuple(_rows(pair, assumption, other)))
    yield Sketch("mesh", "Involute-lantern meshing", "As in figure 3.", lambda: _picture(pair))


def _rows(pair: LanternPair, assumption: Assumption, other: LanternPair) -> Iterator[ComparisonRow]:
    for check, otherwise in zip(equation_checks(pair), equation_checks(other), strict=True):
        value = Value(check.built, ((assumption, otherwise.built),))
        yield ComparisonRow(f"{check.quantity} (eq. {check.equation})", f"{check.paper:.7f}", value, within.EQUATION)


def _picture(pair: LanternPair) -> bytes:
    from asymgear.studies.lantern.plots import lantern_mesh_picture

    return lantern_mesh_picture(pair)


PAPER = Paper(
    "alipiev-involute-lantern",
    'Alipiev, "Spur gear drives with asymmetric involute-lantern meshing"',
    'From lantern.toml. The paper has no numbers: "published" is its equation, given our lantern radii, and "ours" is '
    "measured on the outline. The angle of its equation 12 is taken as a magnitude.",
    _parts,
    sections=1,
    pictures=("mesh",),
)
