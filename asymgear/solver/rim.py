"""How a bore, or the outside of a ring, enters the results.

Every gear is solved as solid, as it is on a tight shaft or in a housing. A rim that is thinner than the solid model
is deep is solved as well, and counts by a share that grows from nothing, so that no result steps. Each stress is
the worse of the two: a rim that sags has less tension beside the loaded tooth, but only where nothing is behind it.
"""

from typing import TypeVar

import numpy as np

from asymgear.design.settings import BoreSupport
from asymgear.geometry.curves import Floats
from asymgear.geometry.outline import Outline
from asymgear.mesher.sector import Sector, solid_depth

_Value = TypeVar("_Value", float, Floats)


def rim_share(outline: Outline) -> float:
    """The weight of the rim's model, w = 3 (1 - s / D) within 0 and 1, for a rim s thick and a solid model D deep.

    It is 1 from 2.67 modules down, which is where the rim thickness factor of ISO 6336 begins to derate.
    """
    return 0.0 if outline.rim is None else min(max(3 * (1 - outline.rim / solid_depth(outline)), 0.0), 1.0)


def rim_sector(solid: Sector, support: BoreSupport) -> Sector:
    """The sector of the rim's model: five teeth where the solid one has three, and otherwise at least seven."""
    return Sector(5 if solid.teeth == 3 else max(solid.teeth, 7), support)


def blend(solid: _Value, rim: _Value, share: float) -> _Value:
    """A result of the rim's model as far as it counts: (1 - w) solid + w rim."""
    return solid + share * (rim - solid)


def both_models(solid: Floats, rim: Floats, share: float, axis: int = -1) -> Floats:
    """The solid model's stresses, then the blended ones, along the axis of the fillet's points.

    They are joined there and not as load cases, since no one gear goes through the stresses of both.
    """
    return np.concatenate([solid, blend(solid, rim, share)], axis=axis)
