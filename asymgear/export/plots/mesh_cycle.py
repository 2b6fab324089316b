"""Stiffness, load share, contact stress and sliding through the mesh."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from asymgear.export.plots.figure import BLUE, GREY, INK, RED, drawing, legend, panels
from asymgear.geometry.flank import Side
from asymgear.geometry.pair import Member
from asymgear.pipeline.document import PER_MICROMETRE
from asymgear.pipeline.result import Result
from asymgear.solver.mesh_cycle import MeshCycle

_STEEPEST_SLIDING = -12.0  # near a base circle the specific sliding has no bound


@drawing
def mesh_cycle_picture(result: Result) -> Figure:
    figure, (stiffness, share, stress, sliding) = panels(2, height=6.4, rows=2)
    for side, cycle in result.mesh_cycles.items():
        style, name = ("-" if side is Side.DRIVE else "--"), f"{side.label} flanks"
        place, _, shares, stresses = cycle.path
        _stiffness(stiffness, cycle, style)
        share.plot(place, 100 * shares, style, color=INK, label=name)
        stress.plot(place, stresses, style, color=INK)
        for member, color in zip(Member, (BLUE, RED), strict=True):
            label = member.label if side is Side.DRIVE else None
            sliding.plot(place, cycle.specific_sliding(member), style, color=color, label=label)
    stiffness.set(title="Mesh stiffness, N/(mm·µm)", xlabel="Rotation in pitches, from a pair's first contact")
    share.set(title="Load on one pair of teeth, %")
    stress.set(title="Contact stress, MPa")
    sliding.set(title="Specific sliding")
    sliding.axhline(0.0, color=GREY, linewidth=0.7)
    if sliding.get_ylim()[0] < _STEEPEST_SLIDING:
        sliding.set_ylim(_STEEPEST_SLIDING, 1.5)
    for axes in (stiffness, share, stress):
        axes.set_ylim(0.0, 1.08 * axes.dataLim.y1)
    for axes in (share, stress, sliding):
        axes.set_xlabel("Path of contact in base pitches, pinion's root to tip")
    legend(figure)
    return figure


def _stiffness(axes: Axes, cycle: MeshCycle, style: str) -> None:
    """Two cycles, with the gap that a contact ratio below 1 leaves."""
    positions, values = cycle.positions, cycle.stiffness * PER_MICROMETRE
    if positions[-1] < 1 - 1e-9:
        positions, values = np.append(positions, [positions[-1], 1.0]), np.append(values, [0.0, 0.0])
    axes.plot(np.concatenate([positions, positions + 1]), np.tile(values, 2), style, color=INK)
