"""The graph command and the files that it writes."""
import gmsh
import numpy as np
import pytest
import scipy.io

from harness import failure, make_mesh, report

M, N = 6, 4
NODES, CELLS = (M + 1) * (N + 1), M * N


@pytest.fixture(scope="module")
def grid(tmp_path_factory):
    """Unit quadrangles, saved with their boundary lines and corner points."""
    return make_mesh(tmp_path_factory.mktemp("graph") / "grid.msh", f"""
        Point(1) = {{0, 0, 0}};
        Extrude {{{M}, 0, 0}} {{ Point{{1}}; Layers{{{M}}}; }}
        Extrude {{0, {N}, 0}} {{ Curve{{1}}; Layers{{{N}}}; Recombine; }}
        """)


def test_a_matrix_market_file_holds_the_graph(grid, tmp_path):
    figures = report("graph", grid, "--graph", "associate", "-o", tmp_path / "dual.mtx",
                     "--vertex-table", tmp_path / "vertices.tsv")
    assert (figures["vertices"], figures["edges"]) == (CELLS, 2 * CELLS - M - N)
    adjacency = scipy.io.mmread(str(tmp_path / "dual.mtx")).toarray()
    laplacian = np.diag(adjacency.sum(axis=0)) - adjacency
    assert np.linalg.eigvalsh(laplacian)[1] == pytest.approx(2 - 2 * np.cos(np.pi / M))
    rows = (tmp_path / "vertices.tsv").read_text().splitlines()[1:]
    assert [row.split("\t")[1] for row in rows] == CELLS * ["element"]


def test_a_mesh_file_holds_the_graph_in_its_place(grid, tmp_path):
    report("graph", grid, "--graph", "star", "-o", tmp_path / "star.msh")
    gmsh.initialize([], False)
    try:
        gmsh.open(str(tmp_path / "star.msh"))
        tags, xyz, _ = gmsh.model.mesh.getNodes()
        ends = gmsh.model.mesh.getElementsByType(1)[1]
    finally:
        gmsh.finalize()
    place = dict(zip(tags, xyz.reshape(-1, 3)))
    lengths = [np.linalg.norm(place[a] - place[b]) for a, b in ends.reshape(-1, 2)]
    assert len(tags) == NODES + CELLS
    assert lengths == pytest.approx(4 * CELLS * [0.5**0.5])


def test_an_unknown_graph_is_bad_usage(grid):
    assert "associate" in failure("graph", grid, "--graph", "dual", status=2)
