"""What a renumbered file holds, in each format."""
import csv

import gmsh
import meshio
import numpy as np
import pytest
import scipy.io

from harness import SAMPLES, failure, make_mesh, report, run
from portrait import (STRIP, add_probes, bandwidth, bandwidth_of, elements, opened, places,
                      portrait, portrait_of)

FAST = ("--effort", "fast")


def header(path):
    return path.read_bytes().split(b"\n")[1].split()[:2]


@pytest.fixture(scope="module")
def strip(tmp_path_factory):
    return make_mesh(tmp_path_factory.mktemp("strip") / "strip.msh", STRIP, "-bin", "-save_all")


def with_probes(source, path, version, binary):
    with opened(source):
        gmsh.option.setNumber("Mesh.MshFileVersion", version)
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.option.setNumber("Mesh.SaveAll", version >= 4)
        gmsh.write(str(path))
    with opened(path):
        add_probes()
        gmsh.option.setNumber("Mesh.Binary", binary)
        gmsh.option.setNumber("PostProcessing.SaveMesh", 0)
        for view in gmsh.view.getTags() if version > 1 else []:
            gmsh.view.write(view, str(path), append=True)
    return path


@pytest.mark.parametrize("version, binary",
                         [(1, 0), (2.2, 0), (2.2, 1), (4, 0), (4.1, 0), (4.1, 1)])
def test_msh_comes_back_whole_in_its_own_version(tmp_path, strip, version, binary):
    before = with_probes(strip, tmp_path / "in.msh", version, binary)
    after = tmp_path / "out.msh"
    figures = report("renumber", before, "-o", after, *FAST)
    expected = portrait_of(before)
    assert len(expected["views"]) == (3 if version > 1 else 0)
    assert portrait_of(after) == expected
    assert version == 1 or header(after) == header(before)
    assert bandwidth_of(after) == figures["after"]["bandwidth"] < figures["before"]["bandwidth"]
    with opened(after):
        assert sorted(places()) == list(range(1, len(places()) + 1))
        dimensions = [dimension == 2 for _, (dimension, _, _) in sorted(elements().items())]
        assert dimensions == sorted(dimensions, reverse=True)


@pytest.mark.parametrize("target", ["msh22", "msh40"])
def test_another_version_keeps_groups_links_views_and_digits(tmp_path, strip, target):
    before = with_probes(strip, tmp_path / "in.msh", 4.1, 1)
    figures = report("renumber", before, "-o", tmp_path / "out.msh", "--format", target, *FAST)
    assert portrait_of(tmp_path / "out.msh") == portrait_of(before)
    assert bandwidth_of(tmp_path / "out.msh") == figures["after"]["bandwidth"]


def test_msh2_keeps_its_links_in_msh4(tmp_path, strip):
    before = with_probes(strip, tmp_path / "in.msh", 2.2, 0)
    run("renumber", before, "-o", tmp_path / "out.msh", "--format", "msh41", *FAST)
    old, new = portrait_of(before), portrait_of(tmp_path / "out.msh")
    assert (new["links"], new["views"]) == (old["links"], old["views"]) and new["links"]
    with opened(before):  # Gmsh turns the lines of a periodic copy, unless it ignores the links
        gmsh.clear()
        gmsh.option.setNumber("Mesh.IgnorePeriodicity", 1)
        gmsh.open(str(before))
        listed = portrait()["elements"]  # once for each group
    assert new["elements"] == [e for k, e in enumerate(listed) if k == 0 or e != listed[k - 1]]


@pytest.mark.parametrize("name, flags", [("a.msh", ["--format", "msh22"]), ("a.inp", []),
                                         ("a.vtk", []), ("a.mesh", []), ("A.INP", [])])
def test_a_reader_that_goes_by_position_sees_the_numbering(tmp_path, name, flags):
    figures = report("renumber", SAMPLES / "flange.geo", "--set", "h=12", "-o", tmp_path / name,
                     *flags, *FAST)
    mesh = meshio.read(tmp_path / name, "gmsh" if flags else None)
    assert len(mesh.points) == figures["after"]["nodes"]
    assert bandwidth(mesh.get_cells_type("tetra").tolist()) == figures["after"]["bandwidth"]
    assert b".femgraph-" not in (tmp_path / name).read_bytes()


def test_what_gmsh_saves_of_a_script_gets_the_first_tags(tmp_path):
    (tmp_path / "strip.geo").write_text(STRIP, encoding="utf-8")
    figures = report("renumber", tmp_path / "strip.geo", "-o", tmp_path / "out.msh", *FAST)
    with opened(tmp_path / "out.msh"):
        assert (5, 5, 0) not in places().values()
        assert sorted(places()) == list(range(1, figures["after"]["nodes"] + 1))
        assert sorted(elements()) == list(range(1, len(elements()) + 1))


LOOSE = """$MeshFormat
2.2 0 8
$EndMeshFormat
$Comments
kept
$EndComments
$Nodes
5
50 0.1234567890123456789 0 0
7 9 9 9
3 1 0 0
90 0 1 0
12 1 1 0
$EndNodes
$Elements
2
8 2 2 1 1 50 3 90
4 2 2 1 1 3 12 90
$EndElements
$Solver
anything
$EndSolver
"""


def test_loose_nodes_digits_and_foreign_sections_survive(tmp_path):
    (tmp_path / "in.msh").write_text(LOOSE)
    figures = report("renumber", tmp_path / "in.msh", "-o", tmp_path / "out.msh",
                     "--permutation", tmp_path / "tags.tsv")
    text = (tmp_path / "out.msh").read_text()
    for kept in (" 0.1234567890123456789 0 0\n", "\n5 9 9 9\n$EndNodes", "kept", "anything"):
        assert kept in text
    assert "$Solver" in figures["warnings"][0]
    with open(tmp_path / "tags.tsv") as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    new = {int(row["old"]): int(row["new"]) for row in rows if row["kind"] == "node"}
    assert sorted(new) == [3, 7, 12, 50, 90] and new[7] == 5
    assert f"\n{new[12]} 1 1 0\n" in text
    warnings = run("renumber", tmp_path / "in.msh", "-o", tmp_path / "a.vtk").stderr
    assert "$Solver" in warnings and len(meshio.read(tmp_path / "a.vtk").points) == 5


def test_tags_from_zero(tmp_path):
    (tmp_path / "in.msh").write_text(LOOSE.replace("\n3 1 0", "\n0 1 0").replace(" 3 ", " 0 "))
    figures = report("renumber", tmp_path / "in.msh", "-o", tmp_path / "out.msh")
    (tmp_path / "plain.msh").write_text(LOOSE)
    assert portrait_of(tmp_path / "out.msh") == portrait_of(tmp_path / "plain.msh")
    assert "start at 0" in figures["warnings"][0]


@pytest.mark.parametrize("version", ["msh22", "msh41"])
def test_partitions_and_ghosts_survive(tmp_path, version):
    before = make_mesh(tmp_path / "in.msh", STRIP, "-part", 3, "-part_ghosts", "-format", version)
    run("renumber", before, "-o", tmp_path / "out.msh", *FAST)
    old, new = (portrait_of(path)["elements"] for path in (before, tmp_path / "out.msh"))
    assert [e for e in new if len(e[0]) > 2] == [e for e in old if len(e[0]) > 2]
    assert len(new) == len(old)


def test_a_piece_of_a_split_mesh_is_kept_with_a_warning(tmp_path):
    make_mesh(tmp_path / "in.msh", STRIP, "-part", 3, "-part_ghosts", "-part_split")
    figures = report("renumber", tmp_path / "in_2.msh", "-o", tmp_path / "out.msh", *FAST)
    assert "one piece of a mesh split into 3" in " ".join(figures["warnings"])
    assert portrait_of(tmp_path / "out.msh") == portrait_of(tmp_path / "in_2.msh")


def test_a_piece_cannot_be_decomposed_again(tmp_path):
    make_mesh(tmp_path / "in.msh", STRIP, "-part", 3, "-part_ghosts", "-part_split")
    assert "whole mesh" in failure("decompose", tmp_path / "in_2.msh", "-o", tmp_path / "out.msh")


@pytest.mark.parametrize("flags", [[], ["--set", "Mesh.Binary=1"]])
def test_a_results_views_come_first_and_replace_their_namesakes(tmp_path, strip, flags):
    path = with_probes(strip, tmp_path / "in.msh", 4.1, 0)
    expected = portrait_of(path)
    for _ in range(2):
        run("stats", path, "-o", path, *flags)
    assert portrait_of(path) == expected and header(path)[1] == (b"1" if flags else b"0")
    with opened(path):
        titles = [gmsh.option.getString(f"View[{k}].Name") for k in range(len(gmsh.view.getTags()))]
    assert titles[:2] == ["Node numbers", "Element numbers"] and len(titles) == 5


def test_a_view_that_is_named_as_a_figure_is_kept(tmp_path, strip):
    path = with_probes(strip, tmp_path / "in.msh", 4.1, 0)
    path.write_bytes(path.read_bytes().replace(b'"probe NodeData"', b'"profile"'))
    run("stats", path, "-o", path)
    assert path.read_bytes().count(b'"profile"') == 1


def test_ghost_cells_of_a_solid_survive(tmp_path):
    run("decompose", SAMPLES / "flange.geo", "--set", "h=20", "--ghosts", "-o", tmp_path / "a.msh")
    run("renumber", tmp_path / "a.msh", "-o", tmp_path / "b.msh", *FAST)
    assert portrait_of(tmp_path / "b.msh") == portrait_of(tmp_path / "a.msh")


def test_a_format_says_what_it_cannot_hold(tmp_path, strip):
    source = with_probes(strip, tmp_path / "in.msh", 4.1, 0)
    said = " ".join(report("renumber", source, "-o", tmp_path / "out.ir3", *FAST)["warnings"])
    for lost in ("physical groups", "periodic links", "views", "points"):
        assert lost in said
    cubic = make_mesh(tmp_path / "cubic.msh", STRIP, "-order", 3)
    assert "of 10 nodes in the neu format" in failure("renumber", cubic, "-o", tmp_path / "a.neu")
    assert not (tmp_path / "a.neu").exists()


@pytest.mark.parametrize("kind, entries", [
    ("real general", "1 4 2.5\n4 2 -1e-3\n3 3 7\n2 5 1"),
    ("real symmetric", "4 1 2.5\n4 2 -1e-3\n3 3 7\n5 2 1"),
    ("integer skew-symmetric", "4 1 2\n4 2 -3\n5 3 7\n5 2 1"),
    ("complex hermitian", "4 1 2 1\n4 2 -3 -2\n5 3 7 4\n5 2 1 0.5"),
    ("pattern symmetric", "4 1\n4 2\n5 3\n5 2")])
def test_a_matrix_is_permuted_with_its_values(tmp_path, kind, entries):
    source = tmp_path / "in.mtx"
    source.write_text(f"%%MatrixMarket matrix coordinate {kind}\n% kept\n5 5 4\n{entries}\n")
    figures = report("renumber", source, "-o", tmp_path / "out.mtx", "--objective", "bandwidth",
                     "--permutation", tmp_path / "tags.tsv")
    old = np.loadtxt(tmp_path / "tags.tsv", int, skiprows=1, usecols=(1, 2))
    order = old[np.argsort(old[:, 1]), 0] - 1
    expected = scipy.io.mmread(source).toarray()[np.ix_(order, order)]
    assert np.array_equal(scipy.io.mmread(tmp_path / "out.mtx").toarray(), expected)
    assert figures["after"]["bandwidth"] == 1
    assert "% kept" in (tmp_path / "out.mtx").read_text()


def test_output_replaces_the_input_or_a_links_target_and_keeps_its_mode(tmp_path):
    real, link = tmp_path / "real.msh", tmp_path / "link.msh"
    real.write_text(LOOSE)
    real.chmod(0o640)
    link.symlink_to(real)
    run("renumber", link, "-o", link)
    assert link.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert "\n5 9 9 9\n" in real.read_text()
    assert sorted(path.name for path in tmp_path.iterdir()) == ["link.msh", "real.msh"]
