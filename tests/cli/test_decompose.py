"""The decompose command, and its files as Gmsh reads them back."""
from collections import Counter, namedtuple

import gmsh
import pytest

from harness import SAMPLES, failure, make_mesh, report

Element = namedtuple("Element", "dimension places groups parts nodes")
PARTS = 5


def read_elements(path):
    """By tag, without the ghost cells and the elements that Gmsh adds between the parts."""
    gmsh.initialize([], False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(path))
        tags, xyz, _ = gmsh.model.mesh.getNodes()
        place = dict(zip(tags, map(tuple, xyz.reshape(-1, 3).round(9))))
        elements = {}
        for dimension, entity in gmsh.model.getEntities():
            parts = tuple(gmsh.model.getPartitions(dimension, entity))
            if len(parts) > 1 or gmsh.model.getType(dimension, entity).startswith("Ghost"):
                continue
            groups = tuple(gmsh.model.getPhysicalName(dimension, group) for group
                           in gmsh.model.getPhysicalGroupsForEntity(dimension, entity))
            for _, block, nodes in zip(*gmsh.model.mesh.getElements(dimension, entity)):
                for tag, held in zip(block, nodes.reshape(len(block), -1)):
                    places = tuple(place[node] for node in held)
                    elements[int(tag)] = Element(dimension, places, groups, parts, tuple(held))
        return elements
    finally:
        gmsh.finalize()


def in_groups(elements):
    return Counter((element.places, element.groups) for element in elements)


def interface(elements):
    pairs = {(node, e.parts) for e in elements if e.dimension == 3 for node in e.nodes}
    return {node for node, count in Counter(node for node, _ in pairs).items() if count > 1}


@pytest.fixture(scope="module")
def flange(tmp_path_factory):
    return make_mesh(tmp_path_factory.mktemp("decompose") / "flange.msh",
                     (SAMPLES / "flange.geo").read_text(), "-setnumber", "h", 9)


@pytest.mark.parametrize("flags", [[], ["--ghosts"]])
def test_gmsh_reopens_the_partitioned_file(flange, tmp_path, flags):
    figures = report("decompose", flange, "--parts", PARTS, "-o", tmp_path / "parts.msh",
                     "--assignment", tmp_path / "parts.txt", *flags)
    before, after = read_elements(flange), read_elements(tmp_path / "parts.msh")
    assert in_groups(after.values()) == in_groups(before.values())
    assert len(interface(after.values())) == figures["interface_nodes"]
    assert ("$GhostElements" in (tmp_path / "parts.msh").read_text()) == bool(flags)
    part_at = {element.places: element.parts for element in after.values()}
    lines = [line.split() for line in (tmp_path / "parts.txt").read_text().splitlines()]
    assert {int(tag): (int(part),) for tag, part in lines} == {
        tag: part_at[element.places] for tag, element in before.items()}


@pytest.mark.parametrize("flags", [[], ["--ghosts"]])
def test_the_files_of_the_parts_add_up_to_the_mesh(flange, tmp_path, flags):
    figures = report("decompose", flange, "--parts", PARTS, "--split-files",
                     "-o", tmp_path / "p.msh", *flags)
    found = Counter()
    for part, load in enumerate(figures["loads"], 1):
        elements = read_elements(tmp_path / f"p_{part}.msh").values()
        assert sum(element.dimension == 3 for element in elements) == load
        found += in_groups(elements)
    assert found == in_groups(read_elements(flange).values())


def test_the_interface_is_numbered_last(flange, tmp_path):
    figures = report("decompose", flange, "--parts", PARTS, "--objective", "profile",
                     "-o", tmp_path / "parts.msh")
    first = sum(figures["interior_nodes"]) + 1
    assert interface(read_elements(tmp_path / "parts.msh").values()) == set(
        range(first, first + figures["interface_nodes"]))


def test_a_partitioned_mesh_can_be_split_anew_or_made_whole(flange, tmp_path):
    report("decompose", flange, "--parts", PARTS, "-o", tmp_path / "parts.msh")
    for parts in (3, 1):
        report("decompose", tmp_path / "parts.msh", "--parts", parts, "-o", tmp_path / "anew.msh")
        after = read_elements(tmp_path / "anew.msh").values()
        assert in_groups(after) == in_groups(read_elements(flange).values())
        assert len({element.parts for element in after if element.dimension == 3}) == parts


@pytest.mark.parametrize("parts", [1, 2])
def test_an_old_file_without_boundaries_comes_out_as_partitioned_msh_4(tmp_path, parts):
    bar = make_mesh(tmp_path / "bar.msh", """
        SetFactory("OpenCASCADE");
        Box(1) = {0, 0, 0, 4, 1, 1};
        Physical Volume("bar") = {1};
        """, "-format", "msh22")
    report("decompose", bar, "--parts", parts, "-o", tmp_path / "parts.msh")
    assert "$PartitionedEntities" in (tmp_path / "parts.msh").read_text()
    assert in_groups(read_elements(tmp_path / "parts.msh").values()) == in_groups(
        read_elements(bar).values())


@pytest.mark.parametrize("flags", [[], ["--objective", "profile"]])
def test_the_copies_of_an_element_in_an_old_file_stay_together(tmp_path, flags):
    """MSH 2 lists an element once for each of its groups."""
    script = (SAMPLES / "plate.geo").read_text() + 'Physical Surface("again") = {5};'
    plate = make_mesh(tmp_path / "plate.msh", script, "-setnumber", "h", 12, "-format", "msh22")
    figures = report("decompose", plate, "--parts", PARTS, "-o", tmp_path / "parts.msh", *flags)
    after = read_elements(tmp_path / "parts.msh").values()
    triangles = {e.places for e in after if e.dimension == 2}
    assert sum(figures["loads"]) == len(triangles)
    assert len({(e.places, e.parts) for e in after if e.dimension == 2}) == len(triangles)
    whole, split = (report("solve", mesh, "--materials", "*: E=1 nu=0.3", "--supports",
                           "left: fixed", "--loads", "right: fy=1")["max_displacement"]
                    for mesh in (plate, tmp_path / "parts.msh"))
    assert split == pytest.approx(whole, rel=1e-9)


def test_auto_has_a_shorter_interface_than_metis(flange):
    auto, metis = (report("decompose", flange, "--parts", 16, "--method", method)
                   for method in ("auto", "metis"))
    assert auto["interface_nodes"] <= 0.95 * metis["interface_nodes"]
    assert auto["imbalance"] <= 0.03 and auto["disconnected_parts"] == 0


def test_weights_by_group_and_from_a_view_are_balanced(tmp_path):
    mesh = make_mesh(tmp_path / "bar.msh", """
        SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 1, 1}; Rectangle(2) = {1, 0, 0, 3, 1};
        Coherence; Physical Surface("plastic") = {1}; Physical Surface("elastic") = {2};
        Mesh.MeshSizeMax = 0.06;""")
    work = {tag: 8 if element.groups == ("plastic",) else 1
            for tag, element in read_elements(mesh).items()}
    rows = "".join(f"{tag} {value}\n" for tag, value in work.items())
    with mesh.open("a") as file:
        file.write(f'$ElementData\n1\n"cost"\n1\n0\n3\n0\n1\n{len(work)}\n{rows}$EndElementData\n')
    for weights in ("plastic: 8; elastic: 1", "plastic: 8", "cost"):
        figures = report("decompose", mesh, "--parts", 4, "--weights", weights,
                         "--assignment", tmp_path / "parts.tsv")
        loads = [0] * 4
        for line in (tmp_path / "parts.tsv").read_text().splitlines():
            tag, part = map(int, line.split())
            loads[part - 1] += work[tag]
        assert figures["loads"] == loads and max(loads) <= 1.03 * sum(loads) / 4
        assert figures["balance"] == "weights" and figures["disconnected_parts"] == 0


def test_impossible_numbers_of_parts_are_refused(flange, tmp_path):
    output = tmp_path / "parts.msh"
    assert "more parts" in failure("decompose", flange, "--parts", 10**6, "-o", output)
    assert "at least one" in failure("decompose", flange, "--parts", 0, "-o", output, status=2)
    assert not output.exists()
