"""INP and KEY files hold each element once, and each group apart."""
import meshio
import numpy as np
import pytest

from harness import failure, make_mesh, report, run

TETRAHEDRA = """$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n4\n0 5 "pin"\n2 1 "load, top"\n3 1 "steel"\n3 2 "all"\n$EndPhysicalNames
$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 1 1 1\n$EndNodes
$Elements\n5\n1 15 2 5 1 5\n2 2 2 1 1 1 2 3\n3 4 2 1 1 1 2 3 4\n4 4 2 2 1 1 2 3 4
5 4 2 0 2 2 3 4 5\n$EndElements
"""
PRISMS = """Point(1) = {0, 0, 0}; Extrude {1, 0, 0} { Point{1}; Layers{1}; }
Extrude {0, 1, 0} { Curve{1}; Layers{1}; } Extrude {0, 0, 1} { Surface{5}; Layers{1}; Recombine; }
"""


@pytest.fixture
def tetrahedra(tmp_path):
    (tmp_path / "two.msh").write_text(TETRAHEDRA)
    return tmp_path / "two.msh"


def read_key(path):
    """The lines under each keyword, and of a set under its keyword and title."""
    found = {}
    for block in path.read_text().split("*")[1:]:
        head, *lines = block.splitlines()
        key = (head, lines.pop(0)) if head.startswith("SET") else head
        if head != "TITLE":
            found.setdefault(key, []).extend([float(x) for x in line.split(",")] for line in lines)
    return found


def test_an_element_in_two_groups_is_one_in_two_sets(tetrahedra):
    run("renumber", tetrahedra, "-o", tetrahedra.with_suffix(".inp"))
    deck = meshio.read(tetrahedra.with_suffix(".inp"))
    assert len(deck.cells_dict["tetra"]) == 2
    sets = deck.cell_sets_dict
    assert len(sets["steel"]["tetra"]) == 1 and sets["steel"]["tetra"] == sets["all"]["tetra"]
    assert deck.points[deck.point_sets["pin"]].tolist() == [[1, 1, 1]]
    assert len(deck.point_sets["load__top"]) == 3


@pytest.mark.parametrize("target", ["none", "lsdyna"])
def test_key_has_ungrouped_solids_and_every_group(tetrahedra, target):
    run("renumber", tetrahedra, "--target", target, "-o", tetrahedra.with_suffix(".key"))
    deck = read_key(tetrahedra.with_suffix(".key"))
    assert len(deck["ELEMENT_SOLID"]) == 2
    sets = {key[1]: lines for key, lines in deck.items() if key[0] == "SET_NODE_LIST_TITLE"}
    assert {name: len(lines[1]) for name, lines in sets.items()} == {
        "pin": 1, "load_ top": 3, "steel": 4, "all": 4}
    assert len({lines[0][0] for lines in sets.values()}) == 4
    assert ("ELEMENT_SHELL" in deck) == (target == "none")
    assert (("SET_SEGMENT_TITLE", "load_ top") in deck) == (target == "lsdyna")


def test_a_prism_in_key_is_a_hexahedron_of_the_same_volume(tmp_path):
    run("renumber", make_mesh(tmp_path / "a.msh", PRISMS), "--target", "lsdyna",
        "-o", tmp_path / "a.key")
    deck = read_key(tmp_path / "a.key")
    place = {row[0]: row[1:] for row in deck["NODE"]}
    signs = np.array([[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
    assert [8 * np.linalg.det(signs.T @ [place[n] for n in row[2:]] / 8)
            for row in deck["ELEMENT_SOLID"]] == pytest.approx([0.5, 0.5])


@pytest.mark.parametrize("name", ["a.inp", "a.key"])
def test_prisms_of_18_nodes_are_refused_with_the_way_out(tmp_path, name):
    mesh = make_mesh(tmp_path / "a.msh", PRISMS, "-order", 2)
    assert "SecondOrderIncomplete=1" in failure("renumber", mesh, "-o", tmp_path / name)
    assert not (tmp_path / name).exists()


def test_parts_are_added_before_an_include_that_stays(tmp_path):
    (tmp_path / "steel.inp").write_text("*MATERIAL, NAME=steel\n")
    mesh = "*NODE\n1, 0\n2, 1\n3, 2\n*ELEMENT, TYPE=T3D2\n5, 1, 2\n6, 2, 3\n"
    (tmp_path / "a.inp").write_text(mesh + "*INCLUDE, INPUT=steel.inp\n")
    run("decompose", tmp_path / "a.inp", "--parts", 2, "-o", tmp_path / "b.inp")
    assert (tmp_path / "b.inp").read_text() in [
        f"{mesh}*ELSET, ELSET=part_1\n{one}\n*ELSET, ELSET=part_2\n{two}\n"
        "*INCLUDE, INPUT=steel.inp\n" for one, two in ((5, 6), (6, 5))]


def test_stats_of_a_deck_are_what_renumber_reported(tetrahedra):
    deck = tetrahedra.with_suffix(".inp")
    run("renumber", tetrahedra, "--target", "abaqus", "-o", deck)
    deck.write_text(deck.read_text() + "*NODE\n9, 5, 5, 5\n*RIGID BODY, NSET=steel, REF NODE=9\n")
    after = report("renumber", deck, "-o", deck)["after"]
    assert after.items() <= report("stats", deck).items()
