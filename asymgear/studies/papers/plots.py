"""Several fillets of one gear, drawn over each other."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from asymgear.export.plots import shapes
from asymgear.export.plots.figure import BLUE, GREEN, INK, ORANGE, RED, drawing, legend, panels
from asymgear.geometry.curves import Chain, Points, polyline, turn
from asymgear.geometry.pair import Member, Pair
from asymgear.solver.root_stress import RootStress


@drawing
def compared_fillets_picture(pair: Pair, stresses: Mapping[str, RootStress]) -> Figure:
    """The pinion's tooth space with up to four fillets, and the tensile stress along each."""
    figure, (space, along) = panels(2, height=4.2)
    gear = pair.gears[Member.PINION]
    upright = 1j * turn(-gear.space_middle(gear.pitch_radius))

    def line(chain: Chain) -> Points:
        return polyline(chain, shapes.FINE / 5 * pair.module) * upright

    fillets = {name: line(stress.outline.fillet) for name, stress in stresses.items()}
    shapes.view(space, np.concatenate(list(fillets.values())), 0.15 * pair.module)
    for (name, stress), color in zip(stresses.items(), (RED, INK, ORANGE, BLUE), strict=False):
        teeth = shapes.broken(shapes.repeated(stress.outline, stress.outline.tooth, range(2)) * upright)
        space.plot(teeth.real, teeth.imag, color=INK, lw=0.7)
        space.plot(fillets[name].real, fillets[name].imag, color=color, label=name)
        along.plot((stress.points * upright).real, np.maximum(stress.along[0], 0.0), color=color)
    path = line(pair.tip_path(Member.PINION).fillet)
    space.plot(path.real, path.imag, color=GREEN, lw=1.0, ls="--", label="mate's tip")
    space.set(title="The tooth space, drive flank at the right", ylabel="from the gear's axis, mm")
    space.grid(False)
    along.set(title="Tensile stress along the fillet, MPa", ylim=(0, None))
    for axes in (space, along):
        axes.set_xlabel("across the tooth space, mm")
    legend(figure)
    return figure
