"""The pictures of a run. Each is drawn by itself, so that several processes can share them out.

matplotlib is loaded only when one is drawn.
"""

from collections.abc import Callable

from asymgear.geometry.flank import Side
from asymgear.pipeline.result import Result

FIELD, COAST_FIELD = "stress_field.png", "stress_field_coast.png"
MESH, FILLETS, ALONG, CONVERGENCE = "mesh.png", "fillets.png", "stress_along_fillet.png", "convergence.png"
CYCLE, FACE = "mesh_cycle.png", "face_stress.png"
PICTURE_FILES = (FIELD, COAST_FIELD, CYCLE, ALONG, FILLETS, CONVERGENCE, FACE, MESH)
"""Every picture that a run may have, the slowest to draw first."""


def picture_names(result: Result) -> tuple[str, ...]:
    """The names of the pictures that this result has, the slowest to draw first."""
    has = {
        COAST_FIELD: all(Side.COAST in gear.baseline.sides for gear in result.gears),
        FACE: result.three_d is not None,
        CONVERGENCE: all(gear.search is not None for gear in result.gears),
    }
    return tuple(name for name in PICTURE_FILES if has.get(name, True))


def draw_picture(result: Result, name: str) -> bytes:
    """The PNG of one of `picture_names`."""
    return _painters()[name](result)


def warm_up() -> None:
    """Load all that drawing needs, in a process that has time to spare."""
    _painters()


def _painters() -> dict[str, Callable[[Result], bytes]]:
    from asymgear.export.plots import field, fillets, mesh

    return {
        FIELD: field.field_picture,
        COAST_FIELD: lambda result: field.field_picture(result, Side.COAST),
        ALONG: fillets.along_picture,
        FILLETS: fillets.fillets_picture,
        MESH: lambda result: mesh.mesh_picture(result.pair, (result.pinion.rated.outline, result.gear.rated.outline)),
        CYCLE: mesh.mesh_cycle_picture,
        FACE: field.face_stress_picture,
        CONVERGENCE: fillets.convergence_picture,
    }
