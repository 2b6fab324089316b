"""Downsizing: the law of stress, its dependence on the tool, and the reduced teeth to scale."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from asymgear.export.plots import shapes
from asymgear.export.plots.figure import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, STEELS, drawing, legend, panels
from asymgear.geometry.curves import polyline
from asymgear.solver.criteria import StressCriterion
from asymgear.studies.downsizing.result import Downsizing

_COLORS = {StressCriterion.TENSILE: RED, StressCriterion.COMPRESSIVE: BLUE, StressCriterion.FATIGUE: GREEN}


@drawing
def downsizing_picture(study: Downsizing) -> Figure:
    figure, grid = panels(2, 7.0, rows=2)
    for draw, axes in zip((_law, _tools, _reduced_pairs, _teeth), grid, strict=True):
        draw(axes, study)
    legend(figure, columns=7)
    return figure


def _law(axes: Axes, study: Downsizing) -> None:
    drive = math.degrees(study.symmetric.design.pair.drive_angle)
    differences = np.array([pair.angle_difference for pair in study.sweep])
    changes = [pair.changes(study.symmetric) for pair in study.sweep]
    for criterion, color in _COLORS.items():
        axes.plot(
            drive + differences, [c[criterion.label] for c in changes], "o", color=color, ms=4.5, label=criterion.label
        )
    axes.plot(drive + differences, [c["tooth_weight"] for c in changes], color=GREY, label="weight of teeth")
    fine = np.linspace(0, differences[-1], 50)
    axes.plot(drive + fine, study.law.index(fine), color=_COLORS[study.criterion], lw=1.1, label="ψ Δα - ζ Δα²")
    axes.set(title="At the same module", xlabel="coast angle, °", ylabel="change from symmetric, %")


def _tools(axes: Axes, study: Downsizing) -> None:
    places = np.arange(len(study.tools))
    changes = [tool.asymmetric.changes(tool.symmetric) for tool in study.tools]
    for criterion, color in _COLORS.items():
        axes.bar(places + 0.26 * (criterion - 1), [change[criterion.label] for change in changes], 0.24, color=color)
    factors = [tool.tip_radius_factor for tool in study.tools]
    axes.set_xticks(places, ["full" if factor is None else f"{factor:g}" for factor in factors])
    axes.grid(False, axis="x")
    axes.set(title="The gain by tool", xlabel="tool's tip corner radius, modules", ylabel="change from symmetric, %")


def _reduced_pairs(axes: Axes, study: Downsizing) -> None:
    names = ("module", "weight", "torque", "root stress", "contact")
    places, first = np.arange(len(names)), study.symmetric
    for shift, pair, color, name in (
        (-0.2, study.equal_force, ORANGE, "equal force"),
        (0.2, study.equal_torque, PURPLE, "equal torque"),
    ):
        changes = pair.changes(first)
        module, torque = pair.module / first.module, pair.design.load.torque / first.design.load.torque
        values = [100 * (module - 1), changes["weight"], 100 * (torque - 1)]
        values += [changes[study.criterion.label], changes["contact_stress"]]
        bars = axes.bar(places + shift, values, 0.38, color=color, label=name)
        axes.bar_label(bars, [f"{value:z.1f}" for value in values], size=7, padding=2)
    axes.set_xticks(places, names)
    axes.margins(y=0.1)
    axes.grid(False, axis="x")
    axes.set(title="The reduced pairs", ylabel="change from symmetric, %")


def _teeth(axes: Axes, study: Downsizing) -> None:
    """Draw the three pinions' teeth on one pitch point."""
    lines = []
    for pair in (study.symmetric, study.equal_force, study.equal_torque):
        outline = pair.gearset.baselines[0]
        before = tuple(curve.turned(-outline.angular_pitch) for curve in outline.fillet)
        points = polyline(before + outline.period, shapes.FINE * outline.module)
        lines.append(points - 1j * pair.gearset.pair.gears[0].pitch_radius)
    shapes.view(axes, np.concatenate(lines), 0.1 * study.symmetric.module)
    raised = 1j * study.symmetric.gearset.pair.gears[0].pitch_radius
    shapes.fill(axes, [loop - raised for loop in shapes.body(study.symmetric.gearset.baselines[0], 2)], STEELS[1])
    for points, color in zip(lines, (INK, ORANGE, PURPLE), strict=True):
        axes.plot(points.real, points.imag, color=color, lw=0.8 if color == INK else 1.6)
    axes.set_title("On the symmetric pinion, drive flank left")
    shapes.scale_bar(axes)
