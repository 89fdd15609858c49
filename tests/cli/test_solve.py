"""femgraph solve on Gmsh's own meshes, against closed forms and CalculiX."""
import itertools
import shutil
import sys

import numpy as np
import pytest
from scipy.io import mmread

from harness import ROOT, SAMPLES, failure, make_mesh, report, run

sys.path.append(str(ROOT / "tests" / "benchmark"))
import calculix  # noqa: E402

PURE = ("displacement", "force")
STEEL = "*: E=210e3 nu=0.3 rho=7.8e-9"

# A tapered block. Its lower half is of hexahedra if they are asked for.
BLOCK = """
Point(1) = {0, 0, 0}; Point(2) = {40, 0, 0}; Point(3) = {40, 7, 0}; Point(4) = {0, 12, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Mesh.MeshSizeMax = 4; Mesh.SecondOrderIncomplete = 1;
If (bricks)
  Transfinite Curve{1, 3} = 9; Transfinite Curve{2, 4} = 4; Transfinite Surface{1};
  Recombine Surface{1};
  out[] = Extrude {0, 0, 9} { Surface{1}; Layers{3}; Recombine; };
Else
  out[] = Extrude {0, 0, 9} { Surface{1}; };
EndIf
Physical Volume("steel") = {1}; Physical Surface("wall") = {out[5]}; Physical Point("tip") = {2};
"""

# Hexahedra and prisms below, tetrahedra above, and pyramids between.
MIXED = """
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 3}; Rectangle(2) = {2, 0, 0, 2, 3};
BooleanFragments{ Surface{1, 2}; Delete; }{}
Recombine Surface{1};
low[] = Extrude {0, 0, 1} { Surface{1, 2}; Layers{1}; Recombine; };
Extrude {0, 0, 4} { Surface{low[0], low[6]}; }
Mesh.MeshSizeMin = 1.5; MeshSize{:} = 1.5;
Physical Volume("all") = {1:4};
Physical Surface("x0") = Surface In BoundingBox{-1, -1, -1, 0.1, 9, 9};
Physical Surface("y0") = Surface In BoundingBox{-1, -1, -1, 9, 0.1, 9};
Physical Surface("z0") = Surface In BoundingBox{-1, -1, -1, 9, 9, 0.1};
Physical Surface("x1") = Surface In BoundingBox{3.9, -1, -1, 9, 9, 9};
Physical Surface("y1") = Surface In BoundingBox{-1, 2.9, -1, 9, 9, 9};
"""

# A quarter of a ring with radii 1 and 2, drawn clockwise.
RING = """
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0};
Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {-4, -3, -2, -1}; Plane Surface(1) = {1}; Mesh.MeshSizeMax = 0.2;
Physical Surface("ring") = {1}; Physical Curve("bore") = {4};
Physical Curve("floor") = {1}; Physical Curve("side") = {3};
"""


def solve(mesh, method, materials, supports, loads, *flags):
    """The report, and the table of nodes."""
    table = mesh.with_suffix(".tsv")
    found = report("solve", mesh, "--method", method, "--materials", materials, "--supports",
                   supports, "--loads", loads, "--node-table", table, *flags)
    return found, np.genfromtxt(table, names=True, delimiter="\t")


def columns(table, names):
    return np.column_stack([table[name] for name in names.split()])


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
@pytest.mark.parametrize("bricks, order, heat", [(0, 1, 20), (0, 2, 20), (1, 1, 20), (1, 2, 0)])
def test_calculix_prints_the_same_digits(tmp_path, bricks, order, heat):
    """20-node hexahedra get no heat: CalculiX interpolates it by a single-precision table."""
    mesh = make_mesh(tmp_path / "block.msh", f"bricks = {bricks};" + BLOCK, "-order", order)
    for name in ("sorted.msh", "sorted.inp"):
        run("renumber", mesh, "--effort", "fast", "-o", tmp_path / name)
    tables = [solve(tmp_path / "sorted.msh", method, calculix.MATERIAL, "wall: x y z",
                    f"{calculix.WEIGHT} dT={heat}; tip: fy=70")[1] for method in PURE]
    tip = int(max(tables[0], key=lambda node: node["x"] - node["y"] - node["z"])["node"])
    more = f"*CLOAD\n{tip}, 2, 70\n*TEMPERATURE\nEVERY, {heat}\n"
    printed = calculix.run_job(calculix.write_job(tmp_path / "sorted.inp", more))
    for nodes in tables:
        theirs = np.array([printed[tag] for tag in nodes["node"]])
        last_digit = 1e-6 * 10 ** np.floor(np.log10(np.abs(theirs) + 1e-300))
        rounding = 1e-10 * np.abs(theirs).max()
        assert (np.abs(columns(nodes, "ux uy uz") - theirs) - last_digit / 2).max() <= rounding


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
def test_calculix_agrees_on_heat_from_a_view_and_an_inclined_support(tmp_path):
    """The field is linear. On a quadratic one the two programs differ, by 3e-4 on this mesh."""
    mesh = make_mesh(tmp_path / "block.msh", "bricks = 0;" + BLOCK, "-order", 2, "-clscale", 2)
    for name in ("sorted.msh", "sorted.inp"):
        run("renumber", mesh, "--effort", "fast", "-o", tmp_path / name)
    mesh = tmp_path / "sorted.msh"
    nodes = solve(mesh, "displacement", STEEL, "wall: x y z", "")[1]
    tip = int(max(nodes, key=lambda node: node["x"] - node["y"] - node["z"])["node"])
    heat = "".join(f"{int(at['node'])} {at['x'] + 9 * at['z']:.6f}\n" for at in nodes)
    with mesh.open("a") as file:
        file.write(f'$NodeData\n1\n"sun"\n1\n0\n3\n0\n1\n{len(nodes)}\n{heat}$EndNodeData\n')
    job = calculix.write_job(tmp_path / "sorted.inp", "*TEMPERATURE\n" + heat.replace(" ", ", "))
    guide = f"*EQUATION\n2\n{tip}, 3, 2., {tip}, 2, 1.\n*STEP"
    job.write_text(job.read_text().replace("*STEP", guide))
    printed = calculix.run_job(job)
    theirs = np.array([printed[tag] for tag in nodes["node"]])
    for method in PURE:
        ours = solve(mesh, method, calculix.MATERIAL, "wall: x y z; tip: ny=1 nz=2",
                     f"{calculix.WEIGHT} dT=@sun")[1]
        assert np.abs(columns(ours, "ux uy uz") - theirs).max() < 1e-6 * np.abs(theirs).max()


@pytest.mark.parametrize("order, incomplete", [(1, 0), (2, 0), (2, 1)])
def test_tractions_stress_a_mixed_mesh_evenly(tmp_path, order, incomplete):
    script = MIXED + f"Mesh.SecondOrderIncomplete = {incomplete};"
    mesh = make_mesh(tmp_path / "mixed.msh", script, "-order", order)
    for method in PURE:
        found, nodes = solve(mesh, method, STEEL, "x0: x; y0: y; z0: z",
                             "x1: fx=90; y1: pressure=2")
        assert np.abs(columns(nodes, "sxx syy szz sxy syz szx") - [6, -2, 0, 0, 0, 0]).max() < 1e-9
        assert found["max_von_mises"] == pytest.approx(52 ** 0.5, rel=1e-9)
        assert found["reaction"] == pytest.approx([-90, 40, 0], abs=1e-9)


def test_free_20_node_hexahedra_expand_exactly(tmp_path):
    mesh = make_mesh(tmp_path / "block.msh", "bricks = 1;" + BLOCK + """
        Physical Surface("y0") = {out[2]}; Physical Surface("z0") = {1};
        """, "-order", 2)
    for method in PURE:
        _, nodes = solve(mesh, method, STEEL + " alpha=0.5", "wall: x; y0: y; z0: z", "*: dT=2")
        assert columns(nodes, "ux uy uz") == pytest.approx(columns(nodes, "x y z"), abs=1e-10)


def test_pressure_swells_a_thick_ring_as_lame_found(tmp_path):
    mesh = make_mesh(tmp_path / "ring.msh", RING, "-order", 3)
    for method in PURE:
        found, nodes = solve(mesh, method, "ring: E=1 nu=0.25 thickness=3", "floor: y; side: x",
                             "bore: pressure=3", "--structure", "plane-strain")
        radius = np.hypot(nodes["x"], nodes["y"])
        assert np.hypot(nodes["ux"], nodes["uy"]) == pytest.approx(
            1.25 * (radius / 2 + 4 / radius), rel=1e-4)
        assert found["reaction"] == pytest.approx([-9, -9, 0])


def test_a_moment_on_a_face_is_pure_bending(tmp_path):
    mesh = make_mesh(tmp_path / "mixed.msh", MIXED, "-order", 2)
    _, nodes = solve(mesh, "force", "*: E=1 nu=0", "x0: fixed", "x1: my=62.5")
    assert nodes["sxx"] == pytest.approx(2 * (nodes["z"] - 2.5), abs=1e-8)


def write_wall(path):
    """Example 2 of Kaveh and Massoudi: five by five cubes of 24 tetrahedra, with four openings."""
    tags, elements = {}, []
    places = itertools.product(range(5), range(5), range(3), (-1, 1), range(4))
    for x, z, axis, side, turn in places:
        if x % 2 and z % 2:
            continue
        ring = [(-1, -1), (1, -1), (1, 1), (-1, 1)][::side]
        steps = [(0, 0, 0), (side, 0, 0), (side, *ring[turn - 1]), (side, *ring[turn])]
        corners = [tuple((np.roll(step, axis) + 1) / 2 + (x, 0, z)) for step in steps]
        nodes = [tags.setdefault(corner, len(tags) + 1) for corner in corners]
        elements.append((4, 2, 1, 1, *nodes))
        if corners[1][2] == 0:
            elements.append((2, 2, 2, 1, *nodes[1:]))
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat"]
    for name, rows in (("Nodes", tags), ("Elements", elements)):
        body = [" ".join(map(str, (k + 1, *row))) for k, row in enumerate(rows)]
        lines += [f"${name}", str(len(rows)), *body, f"$End{name}"]
    path.write_text("\n".join(lines) + "\n")
    return path


@pytest.mark.parametrize("order, count", [(1, 195), (2, 1053)])
def test_the_pure_methods_agree_on_the_wall(tmp_path, order, count):
    script = f'Merge "{write_wall(tmp_path / "linear.msh")}"; SetOrder {order};'
    mesh = make_mesh(tmp_path / "wall.msh", script, "-order", order)
    (one, ours), (other, theirs) = [
        solve(mesh, method, STEEL, "2: fixed", "1: fx=5 fy=1 gz=-1e7", "--modes", 4)
        for method in PURE]
    assert len(ours) == count
    assert other["frequencies"] == pytest.approx(one["frequencies"], rel=1e-8)
    for names in ("ux uy uz", "fx fy fz", "sxx syy szz sxy syz szx"):
        expected = columns(ours, names)
        assert np.abs(columns(theirs, names) - expected).max() < 1e-8 * np.abs(expected).max()


@pytest.mark.parametrize("sample, materials, supports", [
    ("tower.geo", "*: E=2e11 nu=0.3 A=0.01 Iy=1e-4 Iz=2e-4 J=1e-5", "base: pinned"),
    (None, STEEL, "floor: y; side: x")])
def test_the_matrices_fit_together(tmp_path, sample, materials, supports):
    mesh = SAMPLES / sample if sample else make_mesh(tmp_path / "ring.msh", RING)
    run("solve", mesh, "--materials", materials, "--supports", supports, "--matrices", tmp_path)
    a, b1, f, g, k = (mmread(tmp_path / f"{name}.mtx").toarray() for name in "A B1 F G K".split())
    assert np.abs(a @ b1).max() < 1e-11
    assert np.abs(b1.T @ f @ b1 - g).max() < 1e-12 * np.abs(g).max()
    assert np.abs(a @ np.linalg.solve(f, a.T) - k).max() < 1e-10 * np.abs(k).max()


def test_views_are_written_with_the_displacement_first(tmp_path):
    mesh = make_mesh(tmp_path / "ring.msh", RING)
    run("solve", mesh, "--materials", STEEL, "--supports", "floor: fixed", "--loads", "side: fx=1",
        "--modes", 1, "-o", tmp_path / "out.msh")
    views = (tmp_path / "out.msh").read_text().split("$NodeData")[1:]
    titles = [view.split('"')[1] for view in views]
    assert titles[:4] == ["Displacement", "Von Mises stress", "Stress", "Reaction"]
    assert titles[4].startswith("Mode 1")


def test_a_sample_is_solved_from_its_model_file(tmp_path):
    found = report("solve", SAMPLES / "bridge.geo", "--model", SAMPLES / "bridge.model",
                   "--redundancy-table", tmp_path / "shares.tsv", "-o", tmp_path / "out.msh")
    dead, traffic, _, ultimate, _ = (case["reaction_y"] for case in found["cases"])
    assert (traffic, ultimate) == pytest.approx((5e5, 1.35 * dead + 1.5 * 5e5))
    assert np.loadtxt(tmp_path / "shares.tsv", skiprows=1)[:, 1].sum() == pytest.approx(2)
    assert (tmp_path / "out.msh").read_text().count('"Displacement"') == 5


def test_a_mechanism_leaves_no_output(tmp_path):
    mesh = make_mesh(tmp_path / "ring.msh", RING)
    message = failure("solve", mesh, "--materials", STEEL, "--supports", "floor: y", "-o",
                      tmp_path / "out.msh")
    assert "node" in message and " x" in message
    assert not (tmp_path / "out.msh").exists()
