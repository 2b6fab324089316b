import signal
import subprocess
import sys

import numpy as np
import pytest
import shapely

from asymgear.errors import ShapeError
from asymgear.geometry.curves import as_xy, polyline
from asymgear.mesher.mesh import Boundary, Region
from asymgear.mesher.sector import FILLETS, Sector, gear_region
from asymgear.mesher.triangulate import triangulate
from asymgear.solver.elements import GAUSS_WEIGHT, shape_gradients
from tests.support.designs import example_model, gearset


def area(mesh):
    return GAUSS_WEIGHT * shape_gradients(mesh.nodes[mesh.triangles])[1].sum()


@pytest.mark.parametrize("teeth", [3, 19])
def test_the_mesh_has_the_area_of_its_share_of_the_gear(teeth):
    """Nineteen of twenty teeth are too many for a sector, so the whole gear is meshed."""
    outline = example_model("rating").gearset.baselines[0]
    body = shapely.Polygon(as_xy(outline.points(1e-6))).area - np.pi * (outline.root_radius - 20) ** 2
    share = 3 / 20 if teeth == 3 else 1.0
    assert area(triangulate(gear_region(outline, Sector(teeth)))) == pytest.approx(share * body, rel=1e-4)


def test_fillet_nodes_lie_on_the_fillet_and_repeat_by_a_pitch():
    outline = example_model("fzg-c").gearset.baselines[0]
    mesh = triangulate(gear_region(outline, Sector()))
    drive, coast = (mesh.nodes[mesh.boundaries[name]] for name in FILLETS)
    fillet = shapely.LineString(as_xy(polyline(outline.fillet, 1e-7)))
    assert shapely.distance(fillet, shapely.points(as_xy(drive))).max() < 2e-7
    assert coast * np.exp(1j * outline.angular_pitch) == pytest.approx(drive)


def test_the_mesh_does_not_grow_with_teeth_or_module():
    outlines = [gearset((z, z), 25.0, module).baselines[0] for z, module in [(40, 1.0), (40, 50.0), (2000, 1.0)]]
    small, large, many = (len(triangulate(gear_region(outline, Sector())).nodes) for outline in outlines)
    assert large == pytest.approx(small, rel=0.02)
    assert many < 1.2 * small


def test_a_crossed_outline_is_a_shape_error():
    corners = np.array([0, 1 + 1j, 1, 1j, 0])
    bow_tie = np.interp(np.arange(9) / 2, np.arange(5), corners)
    with pytest.raises(ShapeError):
        triangulate(Region(((Boundary("edge", bow_tie),),)))


@pytest.mark.skipif(not hasattr(signal, "SIGHUP"), reason="POSIX signals")
def test_signal_handlers_survive_gmsh():
    script = (
        "import signal, sys\n"
        "from asymgear.mesher.session import gmsh_session\n"
        "signal.signal(signal.SIGTERM, lambda *_: sys.exit(7))\n"
        "with gmsh_session(): pass\n"
        "signal.raise_signal(signal.SIGTERM)\n"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 7
