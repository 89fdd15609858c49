"""Readers of what femgraph writes that share no code with it: Gmsh, meshio, or a few lines that
follow the format's manual. Each gives the elements' nodes in Gmsh's order."""
import itertools
import re
import struct
from dataclasses import dataclass, field

import gmsh
import meshio

from random_mesh import DIMENSION, start_gmsh

# What each node lies between, in Gmsh's order and in that of VTK, Abaqus and Medit.
GMSH = {"point": "0", "line": "0 1 01", "triangle": "0 1 2 01 12 02",
        "quadrangle": "0 1 2 3 01 12 23 03 0123", "tetrahedron": "0 1 2 3 01 12 02 03 23 13",
        "pyramid": "0 1 2 3 4 01 03 04 12 14 23 24 34",
        "prism": "0 1 2 3 4 5 01 02 03 12 14 25 34 35 45 0134 0235 1245",
        "hexahedron": "0 1 2 3 4 5 6 7 01 03 04 12 15 23 26 37 45 47 56 67 "
                      "0123 0145 0347 1256 2367 4567 all"}
VTK = {**GMSH, "tetrahedron": "0 1 2 3 01 12 02 03 13 23",
       "pyramid": "0 1 2 3 4 01 12 23 03 04 14 24 34",
       "prism": "0 1 2 3 4 5 01 12 02 34 45 35 03 14 25 0134 1245 0235",
       "hexahedron": "0 1 2 3 4 5 6 7 01 12 23 03 45 56 67 47 04 15 26 37 "
                     "0347 1256 0145 2367 0123 4567 all"}
NASTRAN = {**VTK, "prism": "0 1 2 3 4 5 01 12 02 03 14 25 34 45 35",
           "hexahedron": "0 1 2 3 4 5 6 7 01 12 23 03 04 15 26 37 45 56 67 47"}
DYNA = {**NASTRAN, "hexahedron": "0 1 2 3 4 5 6 7 01 12 23 03 45 56 67 47 04 15 26 37 "
                                 "all 0123 4567 0145 1256 2367 0347"}
IDEAS = {"line": "0 01 1", "triangle": "0 01 1 12 2 02", "quadrangle": "0 01 1 12 2 23 3 03",
         "tetrahedron": "0 01 1 12 2 02 03 13 23 3",
         "prism": "0 01 1 12 2 02 03 14 25 3 34 4 45 5 35",
         "hexahedron": "0 01 1 12 2 23 3 03 04 15 26 37 4 45 5 56 6 67 7 47"}
SOLIDS = {4: "tetrahedron", 10: "tetrahedron", 5: "pyramid", 13: "pyramid", 6: "prism",
          15: "prism", 8: "hexahedron", 20: "hexahedron", 27: "hexahedron"}
SHELLS = {3: "triangle", 6: "triangle", 4: "quadrangle", 8: "quadrangle", 9: "quadrangle"}
MESHIO = {"vertex": "point", "line": "line", "triangle": "triangle", "quad": "quadrangle",
          "tetra": "tetrahedron", "pyramid": "pyramid", "wedge": "prism",
          "hexahedron": "hexahedron"}


@dataclass
class Found:
    """Nodes and elements by tag or place, in the order of the file; groups of elements."""
    has_tags: bool = True
    is_by_type: bool = False  # the format lists each type of element apart
    nodes: dict = field(default_factory=dict)
    elements: dict = field(default_factory=dict)
    groups: dict = field(default_factory=dict)

    def add(self, family, nodes, layout, tag=None):
        places = layout[family].split()[:len(nodes)]
        wanted = GMSH[family].split()[:len(nodes)]
        element = family, tuple(int(nodes[places.index(place)]) for place in wanted)
        tag = tag or len(self.elements) + 1
        assert tag not in self.elements
        self.elements[tag] = element
        return element

    def add_set(self, name, are_nodes, tags):
        self.groups.setdefault((name, are_nodes), set()).update(
            ("point", (tag,)) if are_nodes else self.elements[tag] for tag in tags if tag)


def in_fields(line, *widths):
    ends = list(itertools.accumulate(widths))
    return [line[end - width:end].strip() for width, end in zip(widths, ends)]


def lines_of(path, comment):
    return [line for line in path.read_text().splitlines() if not line.startswith(comment)]


def msh_node_tags(path):
    """In the order of the file, which Gmsh does not tell."""
    data = path.read_bytes()
    version, is_binary = data.split()[1:3]
    body = data.split(b"$Nodes\n")[1].split(b"\n$EndNodes")[0]
    if version == b"2.2":
        rows = body.split(b"\n", 1)[1]
        rows = struct.iter_unpack("=i3d", rows) if is_binary == b"1" else map(
            bytes.split, rows.splitlines())
        return [int(row[0]) for row in rows]
    tags, words = [], body.split()
    if is_binary == b"1":
        at = 32
        while at < len(body):
            count, = struct.unpack_from("=Q", body, at + 12)
            tags += struct.unpack_from(f"={count}Q", body, at + 20)
            at += 20 + 32 * count
        return tags
    at = 4
    while at < len(words):
        count = int(words[at + 3])
        tags += map(int, words[at + 4:at + 4 + count])
        at += 4 + 4 * count
    return tags


def read_msh(path):
    """MSH 2 lists an element once for each of its groups."""
    start_gmsh()
    gmsh.clear()
    gmsh.open(str(path))
    found = Found(has_tags=path.read_bytes().split()[1] != b"2.2")
    found.nodes = {tag: tuple(gmsh.model.mesh.getNode(tag)[0]) for tag in msh_node_tags(path)}
    listed = {}
    for entity in gmsh.model.getEntities():
        for kind, tags, nodes in zip(*gmsh.model.mesh.getElements(*entity)):
            name = gmsh.model.mesh.getElementProperties(kind)[0].split()[0].lower()
            family = "quadrangle" if name == "quadrilateral" else name
            for tag, row in zip(tags.tolist(), nodes.reshape(len(tags), -1).tolist()):
                listed[tag] = family, tuple(row)
                for number in gmsh.model.getPhysicalGroupsForEntity(*entity):
                    found.groups.setdefault((entity[0], number), set()).add(listed[tag])
    for tag in sorted(listed):
        if found.has_tags or listed[tag] not in found.elements.values():
            found.elements[tag] = listed[tag]
    return found


def read_vtk(path):
    for kind in ("wedge15", "pyramid13"):  # which meshio reads, but has no dimension for
        meshio._mesh.topological_dimension.setdefault(kind, 3)
    meshio._vtk_common.vtk_to_meshio_type.update({26: "wedge15", 27: "pyramid13"})
    mesh = meshio.read(path)
    found = Found(has_tags=False, nodes=dict(enumerate(map(tuple, mesh.points.tolist()), 1)))
    for b, block in enumerate(mesh.cells):
        for k, nodes in enumerate(block.data + 1):
            element = found.add(MESHIO[block.type.rstrip("0123456789")], nodes, VTK)
            for name, values in mesh.cell_data.items():
                if name != "CellEntityIds" and values[b][k]:
                    found.groups.setdefault(name, set()).add(element)
    return found


def read_medit(path):
    families = {"Edges": "line", "Triangles": "triangle", "Quadrilaterals": "quadrangle",
                "Tetrahedra": "tetrahedron", "Pyramids": "pyramid", "Prisms": "prism",
                "Hexahedra": "hexahedron"}
    found, labelled = Found(has_tags=False, is_by_type=True), {}
    lines = iter(lines_of(path, "#")[1:])
    for keyword in itertools.takewhile("End".__ne__, lines):
        count = int(next(lines))
        for *row, label in (next(lines).split() for _ in range(count * (keyword != "Dimension"))):
            if keyword == "Vertices":
                found.nodes[len(found.nodes) + 1] = (*map(float, row), 0.0)[:3]
            else:
                family = families[keyword.replace("P2", "")]
                element = found.add(family, row, VTK)
                labelled.setdefault((DIMENSION[family], label), set()).add(element)
    for kind, rest in re.findall(r"^# femgraph (\w+) (.*)", path.read_text(), re.M):
        if kind == "group":
            dimension, members = int(rest[0]), found.groups.setdefault(rest, set())
        for word in rest.split() if kind != "group" else []:
            members |= labelled[dimension, word] if dimension else {("point", (int(word),))}
    return found


def read_su2(path):
    families = {3: "line", 5: "triangle", 9: "quadrangle", 10: "tetrahedron", 12: "hexahedron",
                13: "prism", 14: "pyramid"}
    layout = {**VTK, "prism": "0 2 1 3 5 4"}
    found, lines = Found(has_tags=False), iter(lines_of(path, "%"))
    for keyword, value in (line.split("=") for line in lines):
        if keyword == "NDIME":
            dimension = int(value)
        elif keyword == "MARKER_TAG":
            name, = value.split()
            assert name not in found.groups
        for row in (next(lines).split() for _ in range(
                int(value) if keyword in ("NPOIN", "NELEM", "MARKER_ELEMS") else 0)):
            if keyword == "NPOIN":
                found.nodes[len(found.nodes) + 1] = (*map(float, row[:dimension]), 0.0)[:3]
                continue
            nodes = [int(word) + 1 for word in (row[1:-1] if keyword == "NELEM" else row[1:])]
            element = found.add(families[int(row[0])], nodes, layout)
            if keyword == "MARKER_ELEMS":
                found.groups.setdefault(name, set()).add(element)
    return found


def read_inp(path):
    found, sets = Found(), []
    for block in re.split(r"^\*", "\n".join(lines_of(path, "**")), flags=re.M)[1:]:
        heading, _, data = block.upper().partition("\n")
        keyword, *rest = map(str.strip, heading.split(","))
        given = {key: value for key, _, value in (each.partition("=") for each in rest)}
        if keyword == "ELEMENT":
            data = re.sub(r", *\n", ",", data)
        rows = [line.replace(",", " ").split() for line in data.splitlines()]
        assert keyword == "HEADING" or all(len(word) <= 20 for row in rows for word in row)
        if keyword == "NODE":
            found.nodes.update((int(tag), (*map(float, xyz), 0.0)[:3]) for tag, *xyz in rows)
        for tag, *nodes in rows if keyword == "ELEMENT" else []:
            kind = given["TYPE"]
            families = SOLIDS if "C3D" in kind else SHELLS
            family = "line" if kind[0] in "TB" else families[len(nodes)]
            layout = {**VTK, "line": "0 01 1" if len(nodes) == 3 else "0 1"}
            found.add(family, nodes, layout, int(tag))
        if keyword == "ELEMENT" and "ELSET" in given:
            sets.append((given["ELSET"], False, [int(row[0]) for row in rows]))
        if keyword in ("NSET", "ELSET"):
            rows = [list(map(int, row)) for row in rows]
            if "GENERATE" in given:
                rows = [range(row[0], row[1] + 1, *row[2:]) for row in rows]
            sets.append((given[keyword], keyword == "NSET", list(itertools.chain(*rows))))
    for each in sets:
        found.add_set(*each)
    return found


def key_solid(nodes):
    """LS-DYNA has the linear solids as hexahedra with repeated nodes."""
    nodes = [node for node in nodes if node]
    count = len(set(nodes))
    if count == 6:
        assert nodes[4] == nodes[5] and nodes[6] == nodes[7]
        return [nodes[k] for k in (1, 0, 4, 2, 3, 6)]
    return nodes[:count]


def read_key(path):
    def numbers(line):
        return list(map(int, line.split(",")))

    found = Found()
    for block in re.split(r"^\*", "\n".join(lines_of(path, "$")), flags=re.M)[1:]:
        keyword, *lines = block.splitlines()
        rows = map(numbers, lines)
        for tag, *xyz in (line.split(",") for line in lines if keyword == "NODE"):
            assert all(len(word.strip()) <= 20 for word in xyz)
            found.nodes[int(tag)] = tuple(map(float, xyz))
        for tag, _, *nodes in rows if keyword.startswith("ELEMENT") else []:
            if "SOLID" in keyword:
                nodes = nodes if any(nodes) else next(rows)
                while len(nodes) < int(re.sub(r"\D", "", keyword) or 0):
                    nodes += next(rows)
                nodes = key_solid(nodes)
                found.add(SOLIDS[len(nodes)], nodes, DYNA, tag)
            elif "SHELL" in keyword:
                nodes = list(dict.fromkeys(filter(None, nodes)))
                found.add(SHELLS[len(nodes)], nodes, VTK, tag)
            else:
                found.add("line", nodes[:2] + (next(rows) if "ELBOW" in keyword else []), VTK, tag)
        if keyword.startswith("SET"):
            lines = lines[1:] if keyword.endswith("TITLE") else lines
            found.add_set((keyword, numbers(lines[0])[0]), "NODE" in keyword,
                          [tag for line in lines[1:] for tag in numbers(line)])
    return found


def read_bdf(path):
    found, cards = Found(), []
    for line in lines_of(path, "$"):
        head, *fields = in_fields(line, 8, *([16] * 4 if "*" in line[:8] else [8] * 8))
        if head[:1].isalpha():
            cards.append([head.rstrip("*")])
        cards[-1] += fields
    for name, tag, second, *rest in cards:
        if name == "GRID":
            found.nodes[int(tag)] = tuple(float(re.sub(r"(?<=[\d.])(?=[-+])", "E", word))
                                          for word in rest[:3])
        elif name in ("CBAR", "CBEAM", "CBEAM3", "CROD"):
            found.add("line", rest[:3 if name == "CBEAM3" else 2], NASTRAN, int(tag))
        elif name[0] == "C":
            nodes = list(filter(None, rest))
            family = (SHELLS if name[1:5] in ("TRIA", "QUAD") else SOLIDS)[len(nodes)]
            found.add(family, nodes, NASTRAN, int(tag))
        elif name == "SET3":
            found.add_set(tag, second == "GRID", map(int, filter(None, rest)))
    return found


def read_unv(path):
    found = Found()
    for dataset in re.split(r"^ {4}-1\n", path.read_text(), flags=re.M)[1::2]:
        kind, *lines = dataset.splitlines()
        words = iter(" ".join(lines).replace("D", "E").split())
        if int(kind) == 2411:
            for tag, _, _, _, *xyz in zip(*[words] * 7):
                found.nodes[int(tag)] = tuple(map(float, xyz))
        elif int(kind) == 2412:
            for tag, code, _, _, _, count in zip(*[map(int, words)] * 6):
                nodes = [next(words) for _ in range(count + 3 * (code < 40))][-count:]
                family = "line" if code < 40 else (SHELLS if code < 100 else SOLIDS)[count]
                is_linear = code in (11, 21, 41, 44, 91, 94, 111, 112, 115)
                found.add(family, nodes, GMSH if is_linear else IDEAS, tag)
        while int(kind) in (2467, 2477) and lines:
            number, *_, count = map(int, lines[0].split())
            end = 2 + (count + 1) // 2
            entries, lines = list(map(int, " ".join(lines[2:end]).split())), lines[end:]
            found.add_set(number, entries[0] == 7, entries[1::4])
    return found
