"""Nastran and universal files from the program, as Gmsh and meshio read them."""
import gmsh
import meshio
import numpy as np
import pytest

from harness import failure, make_mesh, report, run

SOLIDS = """
Point(1) = {0, 0, 0}; Point(2) = {0, 2, 0};
Extrude {1, 0, 0} {Point{1, 2}; Layers{1};}
a[] = Extrude {0, 1, 0} {Curve{1}; Layers{1}; Recombine;};
b[] = Extrude {0, 1, 0} {Curve{2}; Layers{1};};
Extrude {0, 0, 1} {Surface{a[1], b[1]}; Layers{2}; Recombine;}
Extrude {0, 0, -1} {Surface{b[1]}; Layers{1};}
Physical Volume("left, right", 1) = {1:3}; Physical Volume("cubes", 2) = {1};
Physical Surface("base", 1) = {a[1]}; Physical Curve("edge", 1) = {1};
Physical Point("corner", 1) = {1};
"""


@pytest.fixture(scope="module")
def solids(tmp_path_factory):
    return make_mesh(tmp_path_factory.mktemp("solids") / "solids.msh",
                     SOLIDS + "Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;\n")


def elements_in_gmsh(path):
    """Each element but the points, as its type and the places of its nodes."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(path))
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    place = dict(zip(tags, map(tuple, xyz.reshape(-1, 3).round(9))))
    found = sorted((kind, [place[node] for node in row])
                   for kind, tags, nodes in zip(*gmsh.model.mesh.getElements()) if kind != 15
                   for row in nodes.reshape(len(tags), -1))
    gmsh.finalize()
    return found


@pytest.mark.parametrize("name", ["out.bdf", "out.unv"])
def test_every_element_and_group_arrives(solids, tmp_path, name):
    out = tmp_path / name
    after = report("renumber", solids, "-o", out)["after"]
    assert report("stats", out)["profile"] == after["profile"]
    solid = [[element for element in elements_in_gmsh(path) if element[0] > 8]
             for path in (solids, out)]  # Gmsh takes a CBEAM3 for a CBEAM
    assert solid[0] == solid[1]
    other = tmp_path / ("other.unv" if name == "out.bdf" else "other.bdf")
    run("renumber", out, "-o", other)
    assert elements_in_gmsh(other if name == "out.bdf" else out) == elements_in_gmsh(solids)
    for group in ("left", "cubes", "base", "edge", "corner"):
        assert group in other.read_text()


def test_nastran_gets_properties_and_sets_but_no_boundary(solids, tmp_path):
    run("renumber", solids, "--target", "nastran", "-o", tmp_path / "out.bdf")
    text = (tmp_path / "out.bdf").read_text()
    cards = [line.split() for line in text.splitlines() if line.startswith("C")]
    assert {(card[0], card[2]) for card in cards} == {("CHEXA", "2"), ("CPENTA", "1"),
                                                      ("CTETRA", "1")}
    assert '"base"' in text and "ENDDATA" not in text


def test_nastran_keeps_a_bar_across_a_plate(tmp_path):
    (tmp_path / "in.inp").write_text(
        "*NODE\n1, 0, 0\n2, 1, 0\n3, 1, 1\n4, 0, 1\n*ELEMENT, TYPE=S4\n1, 1, 2, 3, 4\n"
        "*ELEMENT, TYPE=B31\n2, 1, 2\n3, 1, 3\n")
    run("renumber", tmp_path / "in.inp", "--target", "nastran", "-o", tmp_path / "out.bdf")
    assert (tmp_path / "out.bdf").read_text().count("CBAR") == 1


def test_far_nodes_stay_apart(tmp_path):
    far = make_mesh(tmp_path / "far.msh", "Point(1) = {4.5e6, 0, 0};"
                    "Extrude {0.125, 0, 0} {Point{1}; Layers{5};}\n")
    run("renumber", far, "-o", tmp_path / "far.bdf")
    x = np.sort(meshio.read(tmp_path / "far.bdf").points[:, 0])
    assert np.allclose(np.diff(x), 0.025, rtol=1e-6)


def test_an_element_with_no_type_is_refused(tmp_path):
    full = make_mesh(tmp_path / "full.msh", SOLIDS + "Mesh.ElementOrder = 2;\n")
    for name in ("out.bdf", "out.unv"):
        assert "SecondOrderIncomplete" in failure("renumber", full, "-o", tmp_path / name)
        assert not (tmp_path / name).exists()


def test_parts_are_added_to_the_users_file(solids, tmp_path):
    for name in ("own.bdf", "own.unv"):
        own, cut = tmp_path / name, tmp_path / ("cut" + name)
        run("renumber", solids, "-o", own)
        run("decompose", own, "--parts", 2, "-o", cut)
        assert cut.read_text().startswith(own.read_text().removesuffix("ENDDATA\n"))
        assert "part_2" in cut.read_text()


def test_an_included_file_is_left_alone(tmp_path):
    grids = "GRID,1\nGRID,2,,2.\nGRID,3,,1.\n"
    deck = "BEGIN BULK\ninclude 'grids.blk'\nCROD,1,1,1,3\nCROD,2,1,3,2\n"
    (tmp_path / "grids.blk").write_text(grids)
    (tmp_path / "deck.dat").write_text(deck)
    done = report("renumber", tmp_path / "deck.dat", "-o", tmp_path / "out.bdf")
    assert any("SEQGP" in warning for warning in done["warnings"])
    assert (tmp_path / "grids.blk").read_text() == grids
    assert (tmp_path / "out.bdf").read_text().removeprefix(deck).split()[3:5] == ["3", "2"]
