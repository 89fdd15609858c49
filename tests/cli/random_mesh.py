"""Small random meshes: mixed families, overlapping groups, equal group numbers in several
dimensions, awkward names, tags with gaps, and far or tiny coordinates."""
import itertools
import random

import gmsh
import numpy as np

DIMENSION = {"point": 0, "line": 1, "triangle": 2, "quadrangle": 2, "tetrahedron": 3, "pyramid": 3,
             "prism": 3, "hexahedron": 3}
CUBE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
# The elements that each family puts in a cube. They need not fill it.
PIECES = {"point": [[0]], "line": [[0, 1], [0, 3]], "triangle": [[0, 1, 2], [0, 2, 3]],
          "quadrangle": [[0, 1, 2, 3]], "tetrahedron": [[0, 1, 2, 6], [0, 2, 3, 6], [0, 4, 5, 6]],
          "pyramid": [[0, 1, 2, 3, 6]], "prism": [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]],
          "hexahedron": [range(8)]}
NAMES = ["wall", "Wall", "left, top", "007", "", "größe", "a b", "a_b", "*star", "$x", "50% <a&b>",
         "it's", "-1", "End", "x=1; y", "n" * 100 + "1", "n" * 100 + "2"]
# Dimension, order, and whether elements are complete. The first few suit most formats.
KINDS = [(3, 1, True), (2, 1, True), (3, 2, False), (2, 2, True), (3, 2, True), (2, 2, False),
         (1, 1, True), (1, 2, True)]
PLACES = [(1, 0), (1e-9, 0), (1, 1e7), (1e12, -1e13), (1e-3, 1)]  # a cube's size, and the origin


def start_gmsh():
    if not getattr(start_gmsh, "done", False):
        gmsh.initialize([], False)
        gmsh.option.setNumber("General.Terminal", 0)
    start_gmsh.done = True


def shape_of(family, order, complete):
    """Gmsh's type, and the weights that place each of its nodes among its corners."""
    if family == "point":
        return 15, np.ones((1, 1))
    start_gmsh()
    kind = gmsh.model.mesh.getElementType(family, order, not complete and order > 1)
    count, local = gmsh.model.mesh.getElementProperties(kind)[3:5]
    places = np.zeros((count, 3))
    places[:, :DIMENSION[family]] = np.reshape(local, (count, -1))
    linear = gmsh.model.mesh.getElementType(family, 1)
    weights = gmsh.model.mesh.getBasisFunctions(linear, places.ravel(), "Lagrange")[1]
    return kind, np.reshape(weights, (count, -1))


class RandomMesh:
    """`nodes` has coordinates and `elements` a family and nodes, by tag. `groups` has a name and
    elements, by dimension and number."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.dimension, self.order, self.complete = KINDS[seed % len(KINDS)]
        self.is_plane = self.dimension == 2 and seed % 3 != 0
        self.size, self.origin = PLACES[seed % len(PLACES)]
        self.unused = self.random.sample(range(1, 5000), 4999)
        self.nodes, self.elements, self.groups = {}, {}, {}
        self.node_at, self.entities = {}, {}
        families = [family for family in DIMENSION if DIMENSION[family] == self.dimension]
        if seed % 5 != 4 and "pyramid" in families:
            families.remove("pyramid")
        cubes = list(itertools.product(range(3), range(2), range(2 if self.dimension == 3 else 1)))
        chosen = {cube: families[k % len(families)] for k, cube in enumerate(cubes)}
        for cube, family in chosen.items():
            self.add_elements(family, cube)
        for cube, family in chosen.items():
            face = "triangle" if family in ("tetrahedron", "prism", "triangle") else "quadrangle"
            for lower in (face, "line", "point"):
                if DIMENSION[lower] < self.dimension and self.random.random() < 0.7:
                    self.add_elements(lower, cube, are_new_nodes=False)
        self.add_groups()

    def add_node(self, place):
        if place not in self.node_at:
            xyz = [self.origin + self.size * (x / 24 + self.random.random() / 50) for x in place]
            self.node_at[place] = self.unused.pop()
            self.nodes[self.node_at[place]] = (*xyz[:2], 0.0 if self.is_plane else xyz[2])
        return self.node_at[place]

    def add_elements(self, family, cube, are_new_nodes=True):
        kind, weights = shape_of(family, self.order, self.complete)
        for piece in PIECES[family]:
            corners = np.add([CUBE[k] for k in piece], cube)
            places = list(map(tuple, np.rint(24 * weights @ corners).astype(int).tolist()))
            if are_new_nodes or all(place in self.node_at for place in places):
                tag = self.unused.pop()
                self.elements[tag] = family, tuple(map(self.add_node, places))
                entity = DIMENSION[family], tag if family == "point" else self.random.randint(1, 4)
                self.entities.setdefault(entity, {}).setdefault(kind, []).append(tag)

    def add_groups(self):
        names = self.random.sample(NAMES, len(NAMES))
        self.numbers = {entity: [] for entity in self.entities}
        for dimension in range(self.dimension + 1):
            entities = [entity for entity in self.entities if entity[0] == dimension]
            for number in self.random.sample([1, 2, 3, 70], 3) if entities else []:
                held = self.random.sample(entities, self.random.randint(1, min(len(entities), 2)))
                self.groups[dimension, number] = names.pop(), [
                    tag for each in held for tags in self.entities[each].values() for tag in tags]
                for entity in held:
                    self.numbers[entity].append(number)

    def as_msh41(self):
        def section(name, *rows):
            return [f"${name}", *(" ".join(map(str, row)) for row in rows), f"$End{name}"]

        named = [(*key, f'"{name}"') for key, (name, _) in self.groups.items() if name]
        counts = [sum(entity[0] == dimension for entity in self.entities) for dimension in range(4)]
        entities = [(tag, *[0] * (6 if dimension else 3), len(numbers), *numbers, *[0][:dimension])
                    for (dimension, tag), numbers in sorted(self.numbers.items())]
        blocks = [[(*entity, kind, len(tags)), *((tag, *self.elements[tag][1]) for tag in tags)]
                  for entity, kinds in self.entities.items() for kind, tags in kinds.items()]
        return "\n".join([
            *section("MeshFormat", (4.1, 0, 8)),
            *section("PhysicalNames", [len(named)], *named),
            *section("Entities", counts, *entities),
            *section("Nodes", (1, len(self.nodes), min(self.nodes), max(self.nodes)),
                     (*max(self.entities), 0, len(self.nodes)), *zip(self.nodes),
                     *self.nodes.values()),
            *section("Elements",
                     (len(blocks), len(self.elements), min(self.elements), max(self.elements)),
                     *itertools.chain(*blocks)), ""])
