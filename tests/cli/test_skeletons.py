"""rigidity, cycles and nullbasis on trusses and frames that are drawn in Gmsh."""
import itertools
import math

import numpy as np
import pytest
import scipy.io

from harness import SAMPLES, failure, make_mesh, report

BRIDGE = SAMPLES / "bridge.geo", "--structure", "truss", "--supports", "pin: x y; roller: y"


def draw(folder, points, lines, rest="", pieces=1):
    """Points and lines count from 0 here, and from 1 in the script."""
    script = [f"Point({k + 1}) = {{{x}, {y}, {z}}};" for k, (x, y, z) in enumerate(points)]
    script += [f"Line({k + 1}) = {{{a + 1}, {b + 1}}};" for k, (a, b) in enumerate(lines)]
    script += [f"Transfinite Curve{{:}} = {pieces + 1};", rest, ""]
    return make_mesh(folder / "drawn.msh", "\n".join(script))


def braced_square(folder, pieces=1):
    return draw(folder, [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)],
                [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)],
                'Physical Curve("ring") = {1:4}; Physical Curve("diagonals") = {5, 6};', pieces)


def test_weights_steer_the_minimal_basis(tmp_path):
    mesh = braced_square(tmp_path)
    assert report("cycles", mesh)["total_length"] == 9
    assert report("cycles", mesh, "--weights", "ring: 1; diagonals: 10")["total_length"] == 28
    assert report("cycles", mesh, "--weights", "length")["total_length"] == pytest.approx(
        3 * (2 + math.sqrt(2)))


def test_finely_meshed_members(tmp_path):
    mesh = braced_square(tmp_path, pieces=20)
    report("cycles", mesh, "--list-file", tmp_path / "cycles.tsv")
    walks = [line.split("\t")[2].split()
             for line in (tmp_path / "cycles.tsv").read_text().splitlines()[1:]]
    assert [(len(set(walk)), walk[0] == walk[-1]) for walk in walks] == 3 * [(60, True)]
    truss = report("rigidity", mesh, "--structure", "truss")
    assert (truss["static_indeterminacy"], truss["mechanisms"]) == (1, 6 * 19)
    assert truss["split_joints"] == 6 * 19 and "Transfinite Curve" in str(truss["warnings"])
    assert "moving joints will help" not in str(truss["warnings"])
    assert report("nullbasis", mesh, "--structure", "truss")["nonzeros"] == 6 * 20


def test_split_bars_at_map_coordinates(tmp_path):
    """Rounding bends these bars by more than the usual tolerance of a rank."""
    corners = [(5e5 + 0.8 * x - 0.6 * y, 4e6 + 0.6 * x + 0.8 * y, 0)
               for x, y in [(0, 0), (1, 0), (1, 1), (0, 1)]]
    mesh = draw(tmp_path, corners, itertools.combinations(range(4), 2), pieces=7)
    found = report("rigidity", mesh, "--structure", "truss")
    assert (found["static_indeterminacy"], found["mechanisms"]) == (1, 6 * 6)
    assert (found["critical_members"], found["rigid_clusters"]) == (0, 6 * 7)
    assert report("nullbasis", mesh, "--structure", "truss")["nonzeros"] == 6 * 7


def test_a_truss_in_the_xz_plane_is_a_space_truss(tmp_path):
    mesh = draw(tmp_path, [(0, 0, 0), (1, 0, 0), (1, 0, 1), (0, 0, 1)],
                itertools.combinations(range(4), 2))
    found = report("rigidity", mesh, "--structure", "truss")
    assert found["mechanisms"] == 1 and "out of their plane" in str(found["warnings"])
    held = report("rigidity", mesh, "--structure", "truss", "--supports", "*: y")
    assert held["mechanisms"] == 3 and "out of their plane" not in str(held["warnings"])


def test_a_member_that_msh_2_repeats_for_each_group_counts_once(tmp_path):
    script = braced_square(tmp_path).with_suffix(".geo").read_text()
    mesh = make_mesh(tmp_path / "old.msh", script + 'Physical Curve("all") = {1:6};\n',
                     "-format", "msh22")
    assert "$Elements\n12\n" in mesh.read_text()
    assert report("rigidity", mesh, "--structure", "truss")["static_indeterminacy"] == 1
    assert report("cycles", mesh, "--weights", "diagonals: 10")["total_length"] == 28


def test_a_pinned_beam_has_one_mechanism(tmp_path):
    mesh = draw(tmp_path, [(0, 0, 0), (5, 0, 0)], [(0, 1)],
                'Physical Curve("beam") = {1}; Physical Point("pin") = {1};', pieces=10)
    found = report("rigidity", mesh, "--supports", "pin: x y", "-o", tmp_path / "views.msh")
    assert found["motions"] == [{"mechanism": 1, "node": 2, "direction": "y"}]
    assert "Mechanism 1: node 2 in y" in (tmp_path / "views.msh").read_text()
    assert "this mesh has: " in failure("rigidity", mesh, "--supports", "pim: x y")


def test_only_the_cross_braced_panels_of_the_bridge_are_redundant(tmp_path):
    found = report("rigidity", *BRIDGE, "--element-table", tmp_path / "members.tsv")
    assert (found["static_indeterminacy"], found["mechanisms"], found["warnings"]) == (2, 0, [])
    critical = np.loadtxt(tmp_path / "members.tsv", skiprows=1)[:, 2]
    assert critical.sum() == found["critical_members"] == 31 - 11


def test_the_expansion_process_adds_up():
    steps = report("rigidity", SAMPLES / "tower.geo", "--supports", "base: fixed",
                   "--expansion", "group")["expansion"]
    # Each of 5 floors has 6 panels and meets 12 columns; then 12 feet meet one ground.
    assert [(step["part"], step["own"], step["interface"]) for step in steps] == [
        ("columns", 0, 0), ("beams", 6 * 30, 6 * 4 * 11), ("(supports)", 0, 6 * 11)]
    steps = report("rigidity", *BRIDGE, "--expansion", "entity")["expansion"]
    assert len(steps) == 32 and sum(step["interface"] for step in steps) == 2


def test_overlapping_cubes_give_the_intersections_of_the_book(tmp_path):
    """The example of Kaveh 2.3.5: 27 cubes, which meet earlier ones in one, two or three faces."""
    points = list(itertools.product(range(4), repeat=3))
    lines = [(a, b) for a, b in itertools.combinations(range(64), 2)
             if math.dist(points[a], points[b]) == 1]
    groups = ""
    for number, low in enumerate(itertools.product(range(3), repeat=3)):
        inside = {k for k, point in enumerate(points) if set(np.subtract(point, low)) <= {0, 1}}
        edges = [str(k + 1) for k, ends in enumerate(lines) if set(ends) <= inside]
        groups += f'Physical Curve("cube{number}") = {{{", ".join(edges)}}};'
    found = report("rigidity", draw(tmp_path, points, lines, groups), "--expansion", "overlap",
                   "--connectivity", "--drawing")
    steps = found["expansion"]
    assert {(step["own"], step["own_kinematic"]) for step in steps} == {(30, 6 * 7)}
    assert sorted(-step["interface"] for step in steps) == [0] + [6] * 6 + [12] * 12 + [18] * 8
    assert (steps[-1]["total"], steps[-1]["kinematic"]) == (486, 6 * 63)
    assert found["connectivity"] == {"nodes": 3, "members": 3} and not found["planar"]


@pytest.mark.parametrize("structure", ["truss", "frame"])
@pytest.mark.parametrize("supports", ["", "feet: pinned", "feet: z"])
def test_a_schwedler_dome_agrees_with_a_dense_rank(tmp_path, structure, supports):
    ring, rings = 8, 3
    points = [(r * math.cos(2 * math.pi * k / ring), r * math.sin(2 * math.pi * k / ring),
               2 - r * r / 5) for r in range(rings, 0, -1) for k in range(ring)] + [(0, 0, 2)]
    lines = []
    for joint in range(ring * rings):
        beside = joint - joint % ring + (joint + 1) % ring
        lines += [(joint, beside), (joint, min(joint + ring, ring * rings))]
        lines += [(joint, beside + ring)] * (joint < ring * (rings - 1))
    mesh = draw(tmp_path, points, lines, f'Physical Curve("bars") = {{1:{len(lines)}}};'
                f'Physical Point("feet") = {{1:{ring}}};')
    arguments = mesh, "--structure", structure, "--supports", supports
    basis = report("nullbasis", *arguments, "--matrices", tmp_path)
    found = report("rigidity", *arguments)
    a = scipy.io.mmread(str(tmp_path / "A.mtx")).toarray()
    rank = np.linalg.matrix_rank(a)
    assert basis["vectors"] == found["static_indeterminacy"] == a.shape[1] - rank
    assert found["mechanisms"] + found["rigid_body_motions"] == a.shape[0] - rank
    names = {(motion["node"], motion["direction"]) for motion in found.get("motions", [])}
    assert len(names) == found["mechanisms"]


def test_an_octet_truss_gets_a_well_conditioned_basis(tmp_path):
    points = [p for p in itertools.product(range(13), range(13), range(9)) if sum(p) % 2 == 0]
    joint = {point: k for k, point in enumerate(points)}
    steps = [s for s in itertools.product((-1, 0, 1), repeat=3) if np.dot(s, s) == 2]
    lines = [(k, joint[other]) for point, k in joint.items() for step in steps
             if joint.get(other := tuple(np.add(point, step)), -1) > k]
    mesh = draw(tmp_path, points, lines)
    found = report("nullbasis", mesh, "--structure", "truss", "--condition")
    assert found["vectors"] == len(lines) - 3 * len(points) + 6
    assert found["condition"] < 2e9 and found["nonzeros"] < 70 * found["vectors"]


def scaled_condition(folder, weights):
    incidence = scipy.io.mmread(str(folder / "C.mtx")).toarray()
    matrix = incidence * weights @ incidence.T
    return np.linalg.cond(matrix / np.sqrt(np.outer(matrix.diagonal(), matrix.diagonal())))


@pytest.mark.parametrize("cutsets", [False, True])
def test_conditioning_beats_the_usual_basis(tmp_path, cutsets):
    """Beams that are 1000 times as stiff as the columns."""
    tower = SAMPLES / "tower.geo", "--supports", "base: fixed", "--matrices", tmp_path
    usual = ["--cutsets", "--method", "cocycle", "--exchanges", "none"] if cutsets else []
    stiffness = np.array([1 if upright else 1000 for upright in upright_members()])
    weights = stiffness if cutsets else 1 / stiffness
    report("cycles", *tower, *usual)
    before = scaled_condition(tmp_path, weights)
    found = report("cycles", *tower, *usual[:1], "--objective", "conditioning",
                   "--weights", "beams: 1000")
    assert found["condition"] == pytest.approx(scaled_condition(tmp_path, weights), rel=0.01)
    assert found["condition"] < before / 50


def upright_members():
    """Of tower.geo, in the order in which it draws them."""
    for _, j, i in itertools.product(range(5), range(3), range(4)):
        yield from [True] + [False] * ((i > 0) + (j > 0))


def test_materials_give_the_stiffness_of_bars():
    by_materials = report("cycles", *BRIDGE, "--cutsets", "--materials", "*: E=200e9 A=0.01")
    assert by_materials["condition"] == pytest.approx(
        report("cycles", *BRIDGE, "--cutsets")["condition"], rel=0.01)
