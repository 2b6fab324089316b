"""The area of existence with its isograms, in four panels. The letters are those of Kapelevich's figure."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from asymgear.export.plots.figure import BLUE, GREEN, INK, ORANGE, PURPLE, RED, Margins, drawing, legend, panels
from asymgear.geometry.curves import Floats
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.studies.area.family import AreaPoint, Border
from asymgear.studies.area.result import family_line

_BORDERS = {
    Border.DRIVE_CONTACT: ("B1", INK, "-"),
    Border.COAST_CONTACT: ("C1", INK, "--"),
    Border.PINION_INTERFERENCE: ("D1", RED, "-"),
    Border.GEAR_INTERFERENCE: ("D2", RED, "--"),
}
_MARGINS = Margins(left=0.65, bottom=1.1, top=0.7, between_columns=0.5, between_rows=0.6)
_CORNERS = {"P": (-10, -10), "Q": (5, 4)}  # where each name stands, in points
_SHADE = "#eef4f9"
_BOX = {"boxstyle": "square,pad=0.05", "facecolor": _SHADE, "edgecolor": "none"}
_SHORTEST_LABELLED = 16  # grid cells


@dataclass(frozen=True, eq=False)
class _Isograms:
    values: Floats
    labels: Mapping[float, str]
    """By level, in rising order."""
    color: str
    places: tuple[float, ...] = (0.5,)
    """How far along their lines the labels stand, by turns."""


@drawing
def existence_picture(grid: AreaPoint, points: Mapping[str, AreaPoint], friction: float) -> Figure:
    figure, grid_axes = panels(2, 9.0, 2, _MARGINS)
    figure.suptitle(f"Area of existence: {family_line(grid.family)}", x=0.02, y=0.985, ha="left", size=11)
    x, y = np.degrees(grid.tip_angles)
    outline = _region(grid)
    borders = {border: _lines(grid, margin, [0.0])[0] for border, margin in grid.margins.items()}
    for axes, (title, isograms) in zip(grid_axes, _panels(grid, friction).items(), strict=True):
        axes.set_title(title, size=9.5)
        axes.axis((x.min(), x.max(), y.min(), y.max()))
        axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        region = PathPatch(outline, facecolor=_SHADE, edgecolor="none", zorder=0.2)
        axes.add_artist(region)
        for border, (_, color, style) in _BORDERS.items():
            axes.add_collection(LineCollection(borders[border], colors=color, linestyles=style, linewidths=1.2), False)
        for lines in isograms:
            _draw(axes, grid, lines, region)
        for name, point in points.items():
            _mark(axes, name, point)
    for axes in grid_axes[2:]:
        axes.set_xlabel("pinion's drive tip angle, degrees")
    for axes in grid_axes[::2]:
        axes.set_ylabel("gear's drive tip angle, degrees")
    keys = [Line2D([], [], color=c, ls=s, lw=1.2, label=f"{k}: {b.value}") for b, (k, c, s) in _BORDERS.items()]
    legend(figure, 3, keys)
    return figure


def _mark(axes: Axes, name: str, point: AreaPoint) -> None:
    """Mark a point. Only the corners are named in place, since a name inside would cover the isograms' labels."""
    x, y = np.degrees(point.tip_angles)
    if name in _CORNERS:
        axes.plot(x, y, "o", color=INK, ms=4.5, zorder=5)
        axes.annotate(name, (x, y), _CORNERS[name], textcoords="offset points", weight="bold", zorder=6)
    else:
        axes.plot(x, y, "o" if name == "design" else "D", color=ORANGE, mec=INK, ms=5.5, zorder=5, label=name)


def _panels(grid: AreaPoint, friction: float) -> dict[str, list[_Isograms]]:
    inside = grid.exists

    def round_levels(values: Floats, count: int, steps: tuple[float, ...] = (1, 2, 5, 10)) -> list[float]:
        within = values[inside] if inside.any() else np.array([1.0, 2.0])
        return list(MaxNLocator(count, steps=steps).tick_values(within.min(), within.max()))

    angle = np.degrees(grid.drive_angle)
    coast = {a: np.degrees(grid.family.profile_angle(Side.COAST, np.radians(a))) for a in round_levels(angle, 12)}
    ratios = [
        _Isograms(values, {level: f"{level:g}" for level in round_levels(values, 7) if level > 1 + 1e-9}, color, (at,))
        for values, color, at in zip(map(grid.contact_ratio, Side), (BLUE, GREEN), (0.3, 0.7), strict=True)
    ]
    pitch = [_Isograms(grid.addendum_ratio(m), {0.0: f"E{m + 1}", 1.0: f"F{m + 1}"}, (BLUE, GREEN)[m]) for m in Member]
    loss = 100 * grid.power_loss(friction)
    losses = {level: f"{level:.4g} %" for level in round_levels(loss, 8, (1, 2.5, 5, 10))}
    return {
        "A: pressure angle, drive / coast": [
            _Isograms(angle, {a: f"{a:g}° / {c:.1f}°" for a, c in coast.items()}, BLUE, (0.3, 0.7))
        ],
        "B, C: contact ratio, drive (blue) and coast (green)": ratios,
        "Pitch point at an end of the path (E) or of single contact (F)": pitch,
        f"G: power loss at a friction of {friction:g};  H: balanced sliding": [
            _Isograms(loss, losses, BLUE, (0.3,)),
            _Isograms(grid.sliding_imbalance, {0.0: "H"}, PURPLE, (0.8,)),
        ],
    }


def _lines(grid: AreaPoint, values: Floats, levels: Iterable[float]) -> list[list[Floats]]:
    """For each level, its branches as rows of x and y in degrees."""
    x, y = np.degrees(grid.tip_angles)
    contours: Any = contour_generator(x, y, np.ma.masked_invalid(values), line_type="Separate")
    return [contours.lines(level) for level in levels]


def _region(grid: AreaPoint) -> Path:
    least = np.nan_to_num(np.min(list(grid.margins.values()), axis=0), nan=-1.0)
    x, y = np.degrees(grid.tip_angles)
    contours: Any = contour_generator(x, y, least, fill_type="OuterCode")
    return Path.make_compound_path(*map(Path, *contours.filled(0.0, np.inf)))


def _draw(axes: Axes, grid: AreaPoint, isograms: _Isograms, region: PathPatch) -> None:
    """Draw the isograms within the area, each labelled along its part there."""
    levels = _lines(grid, isograms.values, isograms.labels)
    lines = LineCollection([branch for level in levels for branch in level], colors=isograms.color, linewidths=0.9)
    axes.add_collection(lines, autolim=False).set_clip_path(region)
    for index, (text, branches) in enumerate(zip(isograms.labels.values(), levels, strict=True)):
        for branch in branches:
            within = branch[region.get_path().contains_points(branch)]
            if len(within) > _SHORTEST_LABELLED:
                at = int(len(within) * isograms.places[index % len(isograms.places)])
                step = np.diff(axes.transData.transform(within[[at - 1, at + 1]]), axis=0)[0]
                slope = (np.degrees(np.arctan2(step[1], step[0])) + 90) % 180 - 90
                x, y = within[at]
                axes.text(x, y, text, color=isograms.color, size=7, rotation=slope, ha="center", va="center", bbox=_BOX)
