"""Random meshes go to every format. An independent reader finds the same mesh in the new order, or
the run is refused because the format has no type for it. FEMGRAPH_SEEDS=200 tries more."""
import os
import subprocess
from collections import Counter

import numpy as np
import pytest

import readers
from harness import PROGRAM
from random_mesh import DIMENSION, RandomMesh

SEEDS = range(int(os.environ.get("FEMGRAPH_SEEDS", 16)))
MSH = [["--format", name, *form] for name in ("msh22", "msh41") for form in ([], ["--binary"])]
TEXT_OR_BINARY = [[], ["--binary"]]
LINEAR = {("line", 2), ("triangle", 3), ("quadrangle", 4), ("tetrahedron", 4), ("pyramid", 5),
          ("prism", 6), ("hexahedron", 8)}
SIMPLICES = {("line", 3), ("triangle", 6), ("tetrahedron", 10)}
USUAL = {kind for kind in LINEAR if kind[0] != "pyramid"} | SIMPLICES | {
    ("quadrangle", 8), ("prism", 15), ("hexahedron", 20)}

# The reader; flags, which the seeds take in turn; the elements that may not be refused, or None
# for all; and the relative error of a coordinate, where its field has a fixed width.
FORMATS = {
    "msh": (readers.read_msh, MSH, None, 0),
    "vtk": (readers.read_vtk, TEXT_OR_BINARY, None, 0),
    "vtu": (readers.read_vtk, TEXT_OR_BINARY, None, 0),
    "mesh": (readers.read_medit, [[], ["--target", "freefem"]], LINEAR | SIMPLICES, 0),
    "su2": (readers.read_su2, [[]], LINEAR, 0),
    "inp": (readers.read_inp, [[]], USUAL, 1e-13),
    "key": (readers.read_key, [[]], LINEAR | USUAL, 1e-13),
    "bdf": (readers.read_bdf, [[]], USUAL, 1e-10),
    "unv": (readers.read_unv, [[]], USUAL, 0),
}


def must_be_taken(mesh, extension):
    types = FORMATS[extension][2]
    kinds = {(family, len(nodes)) for family, nodes in mesh.elements.values() if family != "point"}
    if extension == "su2" and not (mesh.dimension == 3 or mesh.is_plane):
        return False
    return kinds <= types if types else extension == "msh" or ("pyramid", 14) not in kinds


def read_permutation(path):
    tags = {"node": {}, "element": {}}
    for line in path.read_text().splitlines()[1:]:
        kind, old, new = line.split("\t")
        tags[kind][int(old)] = int(new)
    return tags["node"], tags["element"]


def check_nodes(mesh, found, new_node, error):
    assert list(found.nodes) == list(range(1, len(mesh.nodes) + 1))
    wanted = [mesh.nodes[old] for old in sorted(new_node, key=new_node.get)]
    np.testing.assert_allclose(list(found.nodes.values()), wanted, rtol=error, atol=0)


def check_elements(mesh, found, wanted, extension):
    """`wanted` has the elements under their new tags. Points may have become sets of nodes."""
    lowest = mesh.dimension if extension == "su2" else 1
    wanted = {tag: element for tag, element in wanted.items() if DIMENSION[element[0]] >= lowest}
    listed = {tag: each for tag, each in found.elements.items() if DIMENSION[each[0]] >= lowest}
    assert Counter(listed.values()) == Counter(wanted.values())
    if found.has_tags:
        assert listed == wanted

    def cells(elements):
        return sorted((each for each in elements if DIMENSION[each[0]] == mesh.dimension),
                      key=lambda each: found.is_by_type and each[0])

    assert cells(listed.values()) == cells(wanted[tag] for tag in sorted(wanted))


def check_groups(mesh, found, moved, extension):
    """Each group is there with its members, apart from the others, under whatever name."""
    wanted = Counter(frozenset(moved[tag] for tag in members)
                     for (dimension, _), (_, members) in mesh.groups.items()
                     if extension != "su2" or dimension == mesh.dimension - 1)
    assert not wanted - Counter(map(frozenset, found.groups.values()))


@pytest.mark.parametrize("extension", FORMATS)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_same_mesh_arrives_in_the_new_order(tmp_path, seed, extension):
    read, flags, _, error = FORMATS[extension]
    mesh = RandomMesh(seed)
    source, output, table = tmp_path / "in.msh", tmp_path / f"out.{extension}", tmp_path / "tags"
    flags = flags[(seed + seed // 4) % len(flags)]
    source.write_text(mesh.as_msh41(), encoding="utf-8")
    done = subprocess.run([PROGRAM, "renumber", source, "-o", output, "--permutation", table,
                           "--method", "rcm", *flags], capture_output=True, text=True, timeout=300)
    if done.returncode and not must_be_taken(mesh, extension):
        assert done.returncode == 1 and not output.exists()
        assert " has no " in done.stderr or "SU2 has meshes of two and three" in done.stderr
        return
    assert done.returncode == 0, done.stderr
    new_node, new_element = read_permutation(table)
    moved = {tag: (family, tuple(new_node[node] for node in nodes))
             for tag, (family, nodes) in mesh.elements.items()}
    found = read(output)
    check_nodes(mesh, found, new_node, error)
    check_elements(mesh, found, {new_element[tag]: moved[tag] for tag in moved}, extension)
    check_groups(mesh, found, moved, extension)
