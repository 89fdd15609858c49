"""What is written for CalculiX runs in it unedited, and a renumbered deck gives the same."""
import shutil
import sys

import numpy as np
import pytest

from harness import ROOT, failure, make_mesh, run

sys.path.append(str(ROOT / "tests" / "benchmark"))
import calculix  # noqa: E402

pytestmark = pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")

# Drawn clockwise. Groups have the same numbers in different dimensions.
PLATE = """
Point(1) = {0, 0, 0}; Point(2) = {6, 0, 0}; Point(3) = {6, 2, 0}; Point(4) = {0, 3, 0};
Point(5) = {3, 0, 0}; Point(6) = {3, 2.5, 0};
Line(1) = {1, 5}; Line(2) = {5, 2}; Line(3) = {2, 3}; Line(4) = {3, 6}; Line(5) = {6, 4};
Line(6) = {4, 1}; Line(7) = {5, 6};
Curve Loop(1) = {-6, -5, -7, -1}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2};
Transfinite Curve{:} = 3; Transfinite Surface{1}; Recombine Surface{1};
Mesh.SecondOrderIncomplete = 1;
"""
PLANE = PLATE + """Physical Surface("body", 1) = {1, 2}; Physical Curve("wall", 1) = {6};
Physical Curve("skin", 2) = {1:5};"""
SIDES = """Physical Volume("body", 1) = Volume{:};
wall[] = Surface In BoundingBox{-1, -1, -1, 0.1, 9, 9}; Physical Surface("wall", 1) = {wall[]};
skin[] = Abs(CombinedBoundary{ Volume{:}; }); skin[] -= wall[];
Physical Surface("skin", 2) = {skin[]};
"""
SOLIDS = {
    "hexahedra": PLATE + "Extrude {0, 0, 2} { Surface{1}; Layers{2}; Recombine; }",
    "prisms": PLATE + "Extrude {0, 0, 2} { Surface{1, 2}; Layers{2}; Recombine; }",
    "tetrahedra": PLATE + "Extrude {0, 0, 2} { Surface{2}; } Recursive Delete { Surface{1}; }"
                          "Translate {-3, 0, 0} { Volume{1}; }",
    "pyramids": PLATE + "Extrude {0, 0, 2} { Surface{1}; }"}
ANGLE = """Point(1) = {0, 0, 0}; Point(2) = {0, 2, 0}; Point(3) = {0, 0, 2};
Line(1) = {2, 1}; Line(2) = {1, 3}; Mesh.SecondOrderIncomplete = 1; Mesh.MeshSizeMax = 1.5;
a[] = Extrude {6, 0, 0} { Curve{1}; }; b[] = Extrude {6, 0, 0} { Curve{2}; };
Transfinite Curve{:} = 3; Transfinite Surface{b[1]}; Recombine Surface{b[1]};
Physical Surface("body") = {a[1], b[1]}; Physical Curve("wall") = {1, 2};
Physical Curve("tip") = {a[0], b[0]};"""


def run_deck(folder, section, loads, held="1, 3", poisson=0.3):
    """The displacements of mesh.inp, by node."""
    (folder / "job.inp").write_text(
        f"*INCLUDE, INPUT=mesh.inp\n*MATERIAL, NAME=m\n*ELASTIC\n1000, {poisson}\n*DENSITY\n2\n"
        f"{section}\n*STEP\n*STATIC\n*BOUNDARY\nwall, {held}\n{loads}\n"
        "*NODE PRINT, NSET=body\nU\n*END STEP\n")
    return calculix.run_job(folder / "job.inp")


def differ_from_solve(folder, script, order, axes, types="", *flags):
    """The greatest relative difference, under weight and a pressure on faces of every label.
    CalculiX makes a solid of a plane body, so that is thin."""
    mesh = make_mesh(folder / "model.msh", script, "-order", order)
    run("renumber", mesh, "--effort", "fast", "--target", "calculix", "--element-types", types,
        "-o", folder / "mesh.inp")
    printed = run_deck(folder, "*SOLID SECTION, ELSET=body, MATERIAL=m\n0.001",
                       "*DSLOAD\nskin, P, 3\n*DLOAD\nbody, GRAV, 0.1, 0, -1, 0", f"1, {len(axes)}")
    nodes = np.loadtxt((folder / "mesh.inp").read_text().split("*")[1].splitlines()[1:],
                       delimiter=",")
    run("solve", mesh, "--materials", "body: E=1000 nu=0.3 rho=2", "--supports", "wall: fixed",
        "--loads", "skin: pressure=3; body: gy=-0.1", "--node-table", folder / "nodes.tsv", *flags)
    table = np.genfromtxt(folder / "nodes.tsv", names=True)
    places = np.column_stack([table[axis] for axis in "xyz"])
    rows = [np.abs(places - node[1:]).sum(axis=1).argmin() for node in nodes]
    assert sorted(rows) == list(range(len(table)))
    ours = np.column_stack([table["u" + axis] for axis in axes])[rows]
    theirs = np.array([printed[node[0]][:len(axes)] for node in nodes])
    return np.abs(ours - theirs).max() / np.abs(ours).max()


@pytest.mark.parametrize("family, order, tolerance", [
    ("tetrahedra", 1, 1e-6), ("tetrahedra", 2, 1e-6), ("hexahedra", 1, 1e-6),
    ("hexahedra", 2, 1e-6), ("prisms", 1, 5e-3), ("prisms", 2, 5e-4), ("pyramids", 1, 1e-6)])
def test_solids_agree_with_solve(tmp_path, family, order, tolerance):
    """CalculiX integrates prisms with fewer points."""
    assert differ_from_solve(tmp_path, SOLIDS[family] + SIDES, order, "xyz") < tolerance


def test_pyramids_of_order_2_are_collapsed_only_on_request(tmp_path):
    assert differ_from_solve(tmp_path, SOLIDS["pyramids"] + SIDES, 2, "xyz", "C3D20") < 0.15
    assert "no pyramid of order 2" in failure("renumber", tmp_path / "model.msh", "--target",
                                              "calculix", "-o", tmp_path / "a.inp")


@pytest.mark.parametrize("order", [1, 2])
def test_a_plane_body_agrees_with_solve(tmp_path, order):
    """In CalculiX's plane stress the thickness changes smoothly, which a coarse mesh feels."""
    assert differ_from_solve(tmp_path, PLANE, order, "xy") < (1e-2, 5e-4)[order - 1]
    assert differ_from_solve(tmp_path, PLANE, order, "xy", "CPE", "--structure",
                             "plane-strain") < 1e-6


@pytest.mark.parametrize("order", [1, 2])
def test_a_shell_stretches_as_a_bar(tmp_path, order):
    mesh = make_mesh(tmp_path / "model.msh", ANGLE, "-order", order)
    run("renumber", mesh, "--effort", "fast", "--target", "calculix", "-o", tmp_path / "mesh.inp")
    printed = run_deck(tmp_path, "*SHELL SECTION, ELSET=body, MATERIAL=m\n0.01",
                       "*DSLOAD\ntip, P, -5", held="1, 6", poisson=0)
    assert max(row[0] for row in printed.values()) == pytest.approx(5 * 6 / 1000, rel=1e-3)


def test_a_deck_gives_the_same_answers_renumbered_and_parted(tmp_path):
    mesh = make_mesh(tmp_path / "model.msh", SOLIDS["prisms"] + SIDES)
    run("decompose", mesh, "--parts", 2, "--target", "calculix", "-o", tmp_path / "mesh.inp")
    before = run_deck(tmp_path, "*SOLID SECTION, ELSET=body, MATERIAL=m\n*EQUATION\n2\n"
                      "2, 2, 1., 3, 2, -1.", "*DLOAD\npart_2, GRAV, 1, 0, -1, 0\n*CLOAD\n3, 3, 1.")
    included = (tmp_path / "mesh.inp").read_bytes()
    done = run("renumber", tmp_path / "job.inp", "-o", tmp_path / "job.inp",
               "--permutation", tmp_path / "tags")
    assert "mesh.inp holds numbers" in done.stderr
    assert (tmp_path / "mesh.inp").read_bytes() == included
    run("decompose", tmp_path / "job.inp", "--parts", 3, "-o", tmp_path / "job.inp")
    assert "*ELSET, ELSET=part2_3" in (tmp_path / "job.inp").read_text()
    after = calculix.run_job(tmp_path / "job.inp")
    rows = [line.split() for line in (tmp_path / "tags").read_text().splitlines()]
    new = {int(old): int(fresh) for kind, old, fresh in rows if kind == "node"}
    assert any(old != fresh for old, fresh in new.items())
    assert np.allclose([after[new[tag]] for tag in before], list(before.values()), 1e-5, 1e-9)


def test_a_printed_range_keeps_its_rows_for_numbers_in_gaps(tmp_path):
    deck, new = tmp_path / "job.inp", tmp_path / "new.inp"
    deck.write_text(
        "*NODE\n2, 0\n9, 1\n5, 2\n*ELEMENT, TYPE=T3D2, ELSET=bars\n1, 2, 9\n2, 9, 5\n"
        "*NSET, NSET=shown, GENERATE\n1, 9\n*MATERIAL, NAME=m\n*ELASTIC\n1, 0\n"
        "*SOLID SECTION, ELSET=bars, MATERIAL=m\n1\n*BOUNDARY\n2, 1, 3\n9, 2, 3\n5, 2, 3\n"
        "*STEP\n*STATIC\n*CLOAD\n5, 1, 1\n*NODE PRINT, NSET=shown\nU\n*END STEP\n")
    run("renumber", deck, "-o", new, "--permutation", tmp_path / "order.tsv")
    rows = [line.split() for line in (tmp_path / "order.tsv").read_text().splitlines()]
    tag = {int(old): int(fresh) for kind, old, fresh in rows if kind == "node"}
    before, after = calculix.run_job(deck), calculix.run_job(new)
    assert len(before) == len(after) == 9
    for old, moved in before.items():
        assert after[tag[old]] == pytest.approx(moved, abs=1e-9)
