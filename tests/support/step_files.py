"""Reads a STEP file back with Open CASCADE."""

from collections import Counter

import numpy as np

from asymgear.mesher.session import gmsh_session


def read(path):
    """For each solid in mm: its volume, its kinds of face, and points along each edge of its lower face."""
    solids = []
    with gmsh_session() as gmsh:
        gmsh.option.setString("Geometry.OCCTargetUnit", "MM")
        model = gmsh.model
        found = model.occ.importShapes(str(path), highestDimOnly=False)
        model.occ.synchronize()
        assert len(model.getEntities(0)) <= len(model.getEntities(1))  # no stray points
        for solid in (entity for entity in found if entity[0] == 3):
            faces = model.getBoundary([solid], oriented=False)
            lowest = min(faces, key=lambda face: model.getBoundingBox(*face)[5])
            edges = [
                model.getValue(*edge, np.linspace(*np.ravel(model.getParametrizationBounds(*edge)), 40)).reshape(-1, 3)
                for edge in model.getBoundary([lowest], oriented=False)
            ]
            solids.append((model.occ.getMass(*solid), Counter(model.getType(*face) for face in faces), np.array(edges)))
    return solids


def on_teeth(edges, outline, axis=0j):
    points = edges[..., 0] + 1j * edges[..., 1]
    return points[~np.isclose(np.abs(points - axis), outline.body_radius or -1).all(axis=1)]
