"""A mesh as Gmsh's API sees it, with no femgraph in between."""
from contextlib import contextmanager

import gmsh
import numpy as np

# Two squares, periodic from left to right. One is in two groups, and most curves in none.
STRIP = """
Point(1) = {0, 0, 0, 0.2}; Point(2) = {1, 0, 0, 0.2}; Point(3) = {2, 0, 0, 0.2};
Point(4) = {0, 1, 0, 0.2}; Point(5) = {1, 1, 0, 0.2}; Point(6) = {2, 1, 0, 0.2};
Point(7) = {5, 5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {4, 5}; Line(4) = {5, 6};
Line(5) = {1, 4}; Line(6) = {2, 5}; Line(7) = {3, 6};
Curve Loop(1) = {1, 6, -3, -5}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 7, -4, -6}; Plane Surface(2) = {2}; Recombine Surface{2};
Periodic Curve{7} = {5} Translate{2, 0, 0};
Physical Surface("both_halves") = {1, 2}; Physical Surface("Träger 1") = {1};
Physical Curve("left") = {5}; Physical Curve("right") = {7};
"""


@contextmanager
def opened(path):
    gmsh.initialize([], False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
        gmsh.open(str(path))
        yield
    finally:
        gmsh.finalize()


def elements():
    """The dimension, the entity and the nodes of each element of the current model, by tag."""
    found = {}
    for dimension, entity in gmsh.model.getEntities():
        for _, tags, nodes in zip(*gmsh.model.mesh.getElements(dimension, entity)):
            for tag, row in zip(tags, np.reshape(nodes, (len(tags), -1)).tolist()):
                found.setdefault(int(tag), (dimension, entity, row))
    return found


def places():
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    return dict(zip(map(int, tags), map(tuple, np.reshape(xyz, (-1, 3)).tolist())))


def portrait():
    """All that the current model holds, with each node named by its exact place."""
    place = places()
    shape = {tag: tuple(place[node] for node in row) for tag, (_, _, row) in elements().items()}
    groups = {entity: sorted(gmsh.model.getPhysicalName(entity[0], number)
                             for number in gmsh.model.getPhysicalGroupsForEntity(*entity))
              for entity in gmsh.model.getEntities()}
    links = set()
    for entity in gmsh.model.getEntities(1):
        _, copies, masters, _ = gmsh.model.mesh.getPeriodicNodes(*entity)
        links |= {(place[copy], place[master]) for copy, master in zip(copies, masters)}
    views = {}
    for index, view in enumerate(gmsh.view.getTags()):
        name = gmsh.option.getString(f"View[{index}].Name")
        if name.startswith("probe"):
            kind, tags, values, _, _ = gmsh.view.getModelData(view, 0)
            owner = place if kind == "NodeData" else shape
            views[name] = sorted((owner[tag], list(value)) for tag, value in zip(tags, values))
    return {"nodes": sorted(place.values()), "links": links, "views": views,
            "elements": sorted((shape[tag], groups[dimension, entity],
                                list(gmsh.model.getPartitions(dimension, entity)))
                               for tag, (dimension, entity, _) in elements().items())}


def portrait_of(path):
    with opened(path):
        return portrait()


def bandwidth(cells):
    return max(max(row) - min(row) for row in cells)


def model_bandwidth():
    rank = {tag: k for k, tag in enumerate(sorted(places()))}
    return bandwidth([rank[node] for node in row] for _, _, row in elements().values())


def bandwidth_of(path):
    with opened(path):
        return model_bandwidth()


def add_probes():
    """Gives the current model views on a few of its nodes and elements, but not the last."""
    top = sorted(tag for tag, (dimension, _, _) in elements().items() if dimension == 2)[:9:2]
    rows = elements()
    for kind, tags, values in (
            ("NodeData", sorted(places())[1:12:3], lambda tag: [tag, 0.5, -tag]),
            ("ElementData", top, lambda tag: [tag / 4]),
            ("ElementNodeData", top, lambda tag: rows[tag][2])):
        gmsh.view.addModelData(gmsh.view.add("probe " + kind), 0, gmsh.model.getCurrent(), kind,
                               tags, list(map(values, tags)), 0, 3 if kind == "NodeData" else 1)
