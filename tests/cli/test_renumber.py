"""The figures and the quality of numberings, against their definitions, SciPy and Kaveh's book."""
import csv
import functools
import itertools

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.csgraph import reverse_cuthill_mckee

from harness import SAMPLES, make_mesh, report

# 5 by 8 by 12 bricks of twenty nodes, and a ring of 96 by 12 quadrangles.
BRICKS = """
SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 5, 8, 12};
Transfinite Curve{9:12} = 6; Transfinite Curve{2:8:2} = 9; Transfinite Curve{1:7:2} = 13;
Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};
Mesh.ElementOrder = 2; Mesh.SecondOrderIncomplete = 1;
"""
RING = """
Point(7) = {0, 0, 0};
For k In {0:5}
  radius = 3 + k % 2; turn = 2 * Pi / 3 * Floor(k / 2);
  Point(k + 1) = {radius * Cos(turn), radius * Sin(turn), 0};
EndFor
For k In {0:5}
  Circle(k + 1) = {k + 1, 7, (k + 2) % 6 + 1};
EndFor
Line(7) = {1, 2}; Line(8) = {3, 4}; Line(9) = {5, 6};
For k In {0:2}
  Curve Loop(k + 1) = {7 + k, 2 * k + 2, -(7 + (k + 1) % 3), -(2 * k + 1)};
  Plane Surface(k + 1) = {k + 1};
EndFor
Transfinite Curve{1:6} = 33; Transfinite Curve{7:9} = 13;
Transfinite Surface{:}; Recombine Surface{:}; Physical Surface(1) = {1:3};
"""
TRIANGLE = 2


def read_elements(path):
    """From MSH 2.2 text, by ascending tag: each element's type, and its nodes counted from 0."""
    lines = path.read_text().split("$Elements\n")[1].split("$EndElements")[0].splitlines()[1:]
    rows = sorted([int(word) for word in line.split()] for line in lines)
    return [(row[1], np.array(row[3 + row[2]:]) - 1) for row in rows]


def pattern_of(elements):
    pairs = np.array([(a, b) for _, nodes in elements for a in nodes for b in nodes])
    return sp.csr_matrix((np.ones(len(pairs)), pairs.T))


def misses(nodes, nodes_a_line):
    cache = functools.lru_cache(512)(int)
    for node in nodes:
        cache(int(node) // nodes_a_line)
    return cache.cache_info().misses


def loop_figures(elements):
    """The cache misses and the cell bandwidth of a mesh of simplices."""
    pattern = pattern_of(elements).sorted_indices()
    most = max(len(nodes) for _, nodes in elements)
    cells = [nodes for _, nodes in elements if len(nodes) == most]
    first = {}
    return {"row_misses": misses(pattern.indices, 8) / pattern.shape[0],
            "element_misses": misses(np.concatenate(cells), 2) / pattern.shape[0],
            "cell_bandwidth": max(k - first.setdefault(facet, k) for k, nodes in enumerate(cells)
                                  for facet in itertools.combinations(sorted(nodes), most - 1))}


def figures(elements):
    """Straight from the definitions."""
    coupled = pattern_of(elements).toarray() > 0
    steps = np.arange(len(coupled))
    first = coupled.argmax(axis=1)
    wave = np.array([np.sum((first <= step) & (step <= steps)) for step in steps])
    top = [set(nodes) for kind, nodes in elements if kind == TRIANGLE]
    front = np.array([len(set().union(*top[:k + 1]) & set().union(*top[k:]))
                      for k in range(len(top))])
    for step in steps:
        below = step + np.flatnonzero(coupled[step:, step])
        coupled[np.ix_(below, below)] = True
    return {"bandwidth": max(steps - first), "profile": sum(steps - first + 1),
            "max_wavefront": max(wave), "rms_wavefront": np.sqrt(np.mean(wave**2)),
            "max_frontwidth": max(front), "rms_frontwidth": np.sqrt(np.mean(front**2)),
            "factor_nonzeros": np.tril(coupled).sum(), **loop_figures(elements)}


def sample(folder, name, size):
    script = (SAMPLES / name).read_text()
    return make_mesh(folder / "in.msh", script, "-setnumber", "h", size, "-format", "msh22")


@pytest.fixture(scope="module")
def plate(tmp_path_factory):
    return sample(tmp_path_factory.mktemp("plate"), "plate.geo", 9)


@pytest.mark.parametrize("objective, key", [
    ("profile", "profile"), ("bandwidth", "bandwidth"), ("frontwidth", "rms_frontwidth"),
    ("fill", "factor_nonzeros"), ("cell-bandwidth", "cell_bandwidth")])
def test_the_figures_are_those_of_the_files(plate, tmp_path, objective, key):
    found = report("renumber", plate, "--objective", objective, "-o", tmp_path / "out.msh")
    assert found["before"].items() <= report("stats", plate).items()
    for side, path in ("before", plate), ("after", tmp_path / "out.msh"):
        expected = figures(read_elements(path))
        assert {name: found[side][name] for name in expected} == pytest.approx(expected)
    assert found["after"][key] < 0.5 * found["before"][key]
    again = report("renumber", tmp_path / "out.msh", "--objective", objective, "--effort", "fast")
    assert again["after"][key] <= found["after"][key]


def test_the_misses_are_those_of_pythons_own_cache(tmp_path):
    mesh, out = sample(tmp_path, "flange.geo", 3.5), tmp_path / "out.msh"
    found = report("renumber", mesh, "--objective", "locality", "-o", out)
    for side, path in ("before", mesh), ("after", out):
        expected = loop_figures(read_elements(path))
        assert {name: found[side][name] for name in expected} == pytest.approx(expected)
    assert found["after"]["element_misses"] < 0.6 < 2 < found["before"]["element_misses"]


def test_the_permutation_turns_the_input_into_the_output(plate, tmp_path):
    report("renumber", plate, "-o", tmp_path / "out.msh", "--permutation", tmp_path / "tags.tsv")
    with open(tmp_path / "tags.tsv") as file:
        new = {(row["kind"], int(row["old"]) - 1): int(row["new"]) - 1
               for row in csv.DictReader(file, delimiter="\t")}
    after = read_elements(tmp_path / "out.msh")
    for element, (_, nodes) in enumerate(read_elements(plate)):
        assert list(after[new["element", element]][1]) == [new["node", node] for node in nodes]


@pytest.mark.parametrize("name, size", [("plate.geo", 3), ("flange.geo", 7)])
def test_auto_is_well_below_reverse_cuthill_mckee(tmp_path, name, size):
    mesh = sample(tmp_path, name, size)
    pattern = pattern_of(read_elements(mesh))
    order = reverse_cuthill_mckee(pattern, symmetric_mode=True)
    moved = pattern[order][:, order]
    widths = np.arange(len(order)) - np.minimum.reduceat(moved.indices, moved.indptr[:-1])
    assert report("renumber", mesh)["after"]["profile"] < 0.8 * sum(widths + 1)
    band = report("renumber", mesh, "--objective", "bandwidth")["after"]["bandwidth"]
    assert band < 0.8 * max(widths)


def test_the_transversal_gives_table_5_2_and_auto_beats_it(tmp_path):
    """The book does not say which start it took, or how it broke ties."""
    table = {"clique": 843, "skeleton": 1173, "star": 843, "wheel": 787, "associate": 1185,
             "partially-triangulated": 1103, "triangulated": 1103, "incidence": 845,
             "representative": 1195}
    mesh = make_mesh(tmp_path / "bricks.msh", BRICKS)
    found = report("renumber", mesh, "--objective", "bandwidth", "--compare")
    ours = {row["graph"]: 2 * row["bandwidth"] + 1 for row in found["comparison"]
            if row["method"] == "transversal-c" and row["graph"] in table}
    assert ours == pytest.approx(table, rel=0.09)
    assert found["after"]["nodes"] == 2559 and 2 * found["after"]["bandwidth"] + 1 < 787


def test_the_ring_beats_table_6_2(tmp_path):
    after = report("renumber", make_mesh(tmp_path / "ring.msh", RING))["after"]
    assert after["nodes"] == 1248 and after["profile"] < 34848


def test_the_comparison_has_every_graph_and_agrees_with_single_runs(plate):
    found = report("renumber", plate, "--compare")
    rows = found["comparison"]
    table = {(row["graph"], row["method"]): row for row in rows}
    assert len({graph for graph, method in table if method == "sloan"}) == 10
    single = report("renumber", plate, "--graph", "wheel", "--method", "king")
    assert table["wheel", "king"]["profile"] == single["after"]["profile"]
    assert table["-", "input"]["profile"] == single["before"]["profile"]
    assert table["clique", "auto"]["profile"] == found["after"]["profile"]
    assert found["after"]["profile"] == min(row["profile"] for row in rows)
