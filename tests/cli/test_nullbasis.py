"""`femgraph nullbasis` on meshes by Gmsh, judged from its files by SciPy."""
import csv

import meshio
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp

from harness import SAMPLES, failure, in_gmsh, make_mesh, report

FLANGE, PLATE = SAMPLES / "flange.geo", SAMPLES / "plate.geo"


def matrices(folder):
    return (sp.csc_matrix(scipy.io.mmread(folder / f"{name}.mtx")) for name in ("A", "B1"))


def table(path):
    with path.open() as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def span(matrix):
    """The farthest that the first and last rows of a column are apart."""
    matrix.sort_indices()
    return matrix.indices[matrix.indptr[1:] - 1] - matrix.indices[matrix.indptr[:-1]]


@pytest.mark.parametrize("model, flags, loops, free_motions", [
    (FLANGE, ["--set", "h=16"], 6 * 7, 6),
    (FLANGE, ["--set", "h=30", "--set", "Mesh.ElementOrder=2"], 6 * 7, 6),
    (FLANGE, ["--set", "h=16", "--supports", "bolts: z; bore: x"], 6 * 7, 1),
    (PLATE, ["--set", "quads=1", "--set", "Mesh.ElementOrder=3"], 3 * 3, 3),
    (PLATE, ["--supports", "left: x y; right: x y"], 3 * 4, 0),
    (SAMPLES / "bridge.geo", ["--structure", "truss", "--supports", "pin: x y"], None, 1),
    (SAMPLES / "tower.geo", ["--supports", "base: fixed"], None, 0)])
def test_the_files_hold_a_null_basis(tmp_path, model, flags, loops, free_motions):
    found = report("nullbasis", model, *flags, "--condition", "--matrices", tmp_path)
    a, b = matrices(tmp_path)
    assert a.shape == (found["equations"], found["forces"])
    assert b.shape == (found["forces"], found["forces"] - found["equations"] + free_motions)
    assert (b.shape[1], b.nnz) == (found["vectors"], found["nonzeros"])
    assert abs(a @ b).max() < 1e-11
    assert found.get("loops") == loops
    assert found["condition"] < 1e9


def test_the_condition_is_that_of_the_gram_matrix(tmp_path):
    found = report("nullbasis", PLATE, "--set", "h=14", "--condition", "--matrices", tmp_path)
    _, b = matrices(tmp_path)
    assert found["condition"] == pytest.approx(np.linalg.cond((b.T @ b).toarray()), rel=0.01)


def test_the_tables_rebuild_the_equilibrium_matrix(tmp_path):
    mesh = make_mesh(tmp_path / "plate.msh", PLATE.read_text(), "-format", "msh22", "-order", 2)
    report("nullbasis", mesh, "--supports", "left: x", "--matrices", tmp_path)
    a, b = matrices(tmp_path)
    points = meshio.read(mesh).points
    row_of = {(int(row["node"]), row["direction"]): k
              for k, row in enumerate(table(tmp_path / "equations.tsv"))}
    rebuilt = sp.dok_matrix(a.shape)
    for column, force in enumerate(table(tmp_path / "forces.tsv")):
        ends = int(force["from"]), int(force["to"])
        for node, other in (ends, ends[::-1]):
            along = points[node - 1] - points[other - 1]
            for direction, cosine in zip("xy", along / np.linalg.norm(along)):
                if (node, direction) in row_of:
                    rebuilt[row_of[node, direction], column] = cosine
    assert abs(a - rebuilt).max() < 1e-14
    vectors = table(tmp_path / "vectors.tsv")
    assert [int(row["nonzeros"]) for row in vectors] == list(np.diff(b.indptr))
    assert {row["type"] for row in vectors} == {"I", "II", "III", "loop", "tie"}


def test_the_matrices_of_a_strip_are_banded(tmp_path):
    strip = 'SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 60, 2, 2}; Mesh.MeshSizeMax = 1;\n'
    report("nullbasis", make_mesh(tmp_path / "strip.msh", strip), "--matrices", tmp_path)
    a, b = matrices(tmp_path)
    for matrix in (a, b, sp.csc_matrix(b.T @ b)):
        assert span(matrix).max() < matrix.shape[0] / 10


def test_groups_choose_the_structure(tmp_path):
    box = ('SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Volume("all") = {1};\n'
           'Physical Surface("floor") = {5}; Physical Surface("side") = {1};\n')
    mesh = make_mesh(tmp_path / "box.msh", box)
    assert report("nullbasis", mesh, "--groups", "floor")["structure"] == "plane-stress"
    assert "shell" in failure("nullbasis", mesh, "--groups", "floor; side")


def test_the_views_in_gmsh(tmp_path):
    printed = in_gmsh(tmp_path, f'Merge "{PLATE}";\nMesh 2;\nPlugin(NullBasis).Stress = 1;\n'
                      'Plugin(NullBasis).Run;\nFor k In {0:PostProcessing.NbViews - 1}\n'
                      'Printf(StrCat("view ", View[k].Name));\nEndFor\n'
                      'Printf("largest %.4f", Max(View[0].Max, -View[0].Min));')
    for title in ("Self-stress 1 (I)", "Redundancy", "Pattern of A", "Pattern of B1'B1"):
        assert f"view {title}" in printed
    assert "largest 0.7071" in printed
