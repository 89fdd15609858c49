"""What a solver gets from an MSH file, and the places that output may go to."""
import gzip
import os
import signal
import subprocess
import time
from collections import Counter

import meshio
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from harness import PROGRAM, failure, in_python, make_mesh, preloading, report, run
from portrait import bandwidth, portrait_of

BAR = """SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 4, 1, 1}; Mesh.MeshSizeMax = 0.5;
Physical Volume("the body", 1) = {1}; Physical Surface("wall", 1) = {1};
Physical Surface("tip", 2) = {-2};
"""
# Two unit squares in a row, on one entity but in two groups.
SQUARES = """$MeshFormat\n2.2 0 8\n$EndMeshFormat
$PhysicalNames\n4\n1 1 "left"\n1 2 "right"\n2 3 "007"\n2 4 "1e3"\n$EndPhysicalNames
$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n6 2 1 0\n$EndNodes
$Elements\n4\n1 1 2 1 1 1 4\n2 1 2 2 1 3 6\n3 3 2 3 1 1 2 5 4\n4 3 2 4 1 2 3 6 5\n$EndElements
"""


@pytest.fixture(scope="module")
def bar(tmp_path_factory):
    return make_mesh(tmp_path_factory.mktemp("bar") / "bar.msh", BAR)


@pytest.fixture
def squares(tmp_path):
    (tmp_path / "a.msh").write_text(SQUARES)
    return tmp_path / "a.msh"


def grouped(path):
    return Counter((shape, tuple(groups)) for shape, groups, _ in portrait_of(path)["elements"]
                   if groups)


@pytest.mark.parametrize("extension", ["msh", "geo"])
def test_a_reader_of_msh_4_that_goes_by_position_sees_the_numbering(bar, tmp_path, extension):
    after = report("renumber", bar.with_suffix(f".{extension}"), "-o", tmp_path / "b.msh")["after"]
    cells = meshio.read(tmp_path / "b.msh", "gmsh").get_cells_type("tetra")
    assert bandwidth(cells.tolist()) == after["bandwidth"]


def test_a_group_with_a_minus_is_turned_in_msh_2_as_by_gmsh(tmp_path):
    ours = make_mesh(tmp_path / "a.msh", BAR, "-order", 3)
    run("renumber", ours, "-o", ours, "--format", "msh22", "--effort", "fast")
    assert grouped(ours) == grouped(make_mesh(tmp_path / "b.msh", BAR, "-order", 3, "-format",
                                              "msh22"))


def test_groups_belong_to_elements_in_msh_2_and_names_stay_text(squares):
    pulled = report("solve", squares, "--materials", "007: E=1000 nu=0; 1e3: E=1 nu=0",
                    "--supports", "left: x y", "--loads", "right: fx=1")
    assert pulled["max_displacement"] == pytest.approx(1.001)
    rows = report("rigidity", squares, "--expansion", "group")["expansion"]
    assert [row["part"] for row in rows] == ["007", "1e3"]


def test_elements_may_come_in_two_sections(squares):
    squares.write_text(SQUARES.replace("$Elements\n4", "$Elements\n3").replace(
        "\n4 3 2", "\n$EndElements\n$Elements\n1\n4 3 2"))
    run("renumber", squares, "-o", squares)
    assert report("stats", squares)["elements"] == 4


def test_parts_leave_the_groups_as_they_were_in_files_and_in_gmsh(bar, tmp_path):
    run("decompose", bar, "--parts", 4, "--method", "metis", "-o", tmp_path / "file.msh")
    in_python(tmp_path, f"""
        femgraph.load_plugins()
        gmsh.open("{bar}")
        gmsh.plugin.setNumber("Decompose", "Parts", 4)
        gmsh.plugin.setString("Decompose", "Method", "metis")
        gmsh.plugin.run("Decompose")
        gmsh.option.setNumber("Mesh.Binary", 1)
        gmsh.write("live.msh")
    """)
    assert grouped(tmp_path / "file.msh") == grouped(tmp_path / "live.msh") == grouped(bar)


def test_openfoam_gets_distinct_groups_and_a_manual_decomposition(bar, tmp_path):
    figures = report("decompose", bar, "--parts", 3, "--method", "metis", "--target", "openfoam",
                     "-o", tmp_path / "b.msh")
    text = (tmp_path / "b.msh").read_text()
    assert '\n2 3 "wall"\n2 2 "tip"\n3 1 "the_body"\n' in text
    rows = [line.split() for line in text.split("$Elements\n")[1].splitlines()[1:-1]]
    listed = (tmp_path / "b.decomposition").read_text().split("(")[1].split()[:-1]
    assert [int(part) for part in listed] == [int(row[6]) - 1 for row in rows if row[1] == "4"]
    assert [listed.count(str(part)) for part in range(3)] == figures["loads"]


def test_a_target_sets_the_objective_and_refuses_what_it_cannot_read(bar, squares):
    assert report("renumber", bar, "--target", "openfoam")["objective"] == "cell-bandwidth"
    assert report("renumber", bar, "--target", "petsc", "--objective", "fill")["objective"] == (
        "fill")
    for target, way_out in ("openfoam", "extrude"), ("freefem", "triangles"):
        assert way_out in failure("renumber", squares, "--target", target, "-o", squares)
    assert squares.read_text() == SQUARES


def test_matrices_for_scipy(squares, tmp_path):
    for flags in [], ["--binary"]:
        run("nullbasis", squares, "--matrices", tmp_path, *flags)
    for name in "g.mtx", "g.npz":
        run("graph", squares, "-o", tmp_path / name)
    for name in "A", "B1", "g":
        assert np.array_equal(scipy.sparse.load_npz(tmp_path / f"{name}.npz").toarray(),
                              scipy.io.mmread(tmp_path / f"{name}.mtx").toarray())


def test_a_mesh_file_does_not_load_gmsh(squares):
    traced = dict(os.environ, LD_DEBUG="files")
    assert "libgmsh" not in run("renumber", squares, "-o", squares, env=traced).stderr
    assert "libgmsh" in run("renumber", squares, "-o", squares.with_suffix(".stl"),
                            env=traced).stderr


def test_the_input_is_not_replaced_by_less(squares):
    stl = squares.with_suffix(".stl")
    run("renumber", squares, "-o", stl)
    before = stl.read_bytes()
    assert "would replace the input" in failure("renumber", stl, "-o", stl)
    assert "names" in failure("renumber", squares, "-o", squares, "--format", "msh1")
    assert "is the input" in failure("renumber", squares, "--permutation", squares, status=2)
    assert stl.read_bytes() == before and squares.read_text() == SQUARES


@pytest.mark.parametrize("source, output", [("/dev/stdin", "/dev/stdout"), ("-", "-")])
def test_pipes(squares, tmp_path, source, output):
    run("renumber", squares, "-o", squares)
    with open(tmp_path / "log", "w") as log:
        print("earlier", file=log, flush=True)
        done = subprocess.run([PROGRAM, "renumber", source, "-o", output], stdout=log, check=True,
                              input=gzip.compress(SQUARES.encode()), stderr=subprocess.PIPE)
    assert (tmp_path / "log").read_text() == "earlier\n" + squares.read_text()
    assert b"bandwidth" in done.stderr


def test_an_output_is_compressed_if_its_name_says_so(squares, tmp_path):
    for name in "b.msh", "b.msh.gz":
        run("renumber", squares, "-o", tmp_path / name)
    assert gzip.decompress((tmp_path / "b.msh.gz").read_bytes()) == (
        tmp_path / "b.msh").read_bytes()


def test_the_live_models_views_can_weigh_elements(tmp_path):
    """The first of eight lines weighs as much as the rest, in the mean of its ends."""
    in_python(tmp_path, """
        femgraph.load_plugins()
        curve = gmsh.model.addDiscreteEntity(1)
        gmsh.model.mesh.addNodes(1, curve, range(1, 10), [x for k in range(9) for x in (k, 0, 0)])
        gmsh.model.mesh.addElementsByType(curve, 1, range(1, 9),
                                          [n for k in range(1, 9) for n in (k, k + 1)])
        gmsh.view.addModelData(gmsh.view.add("cost"), 0, "", "ElementNodeData", range(1, 9),
                               [[5, 9]] + 7 * [[1, 1]], 0, 1)
        gmsh.plugin.setString("Decompose", "Weights", "cost")
        gmsh.plugin.run("Decompose")
        assert sorted(len(gmsh.model.mesh.getElementsByType(1, tag)[0])
                      for _, tag in gmsh.model.getEntities(1)) == [0, 1, 7]
    """)


def test_a_file_that_unpacks_past_the_limit_is_refused(tmp_path):
    (tmp_path / "a.msh.gz").write_bytes(gzip.compress(bytes(10**6)) * 10**4)
    assert "200 times" in failure("stats", tmp_path / "a.msh.gz")


def test_a_dangling_link_is_followed_and_an_owner_is_kept(squares, tmp_path):
    link, real = tmp_path / "link.msh", tmp_path / "real.msh"
    link.symlink_to("real.msh")
    run("renumber", squares, "-o", link)
    owner = (1234, 4321) if os.getuid() == 0 else (os.getuid(), os.getgid())
    os.chown(real, *owner)
    run("renumber", squares, "-o", link)
    assert link.is_symlink() and (real.stat().st_uid, real.stat().st_gid) == owner


def test_sigterm_within_metis_ends_the_program_as_anywhere(squares, tmp_path):
    """A stand-in for METIS's ordering sets the trap as the real one does, and waits."""
    source = """#include <stdio.h>\n#include <unistd.h>\nint gk_sigtrap(void);
        int METIS_NodeND() { gk_sigtrap(); fclose(fopen("inside", "w")); return sleep(60); }"""
    subprocess.run(["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", tmp_path / "slow.so"],
                   input=source.encode(), check=True)
    command = [PROGRAM, "renumber", squares, "--objective", "fill", "--method", "metis", "-o",
               "b.msh"]
    with subprocess.Popen(command, cwd=tmp_path, env=preloading(tmp_path / "slow.so")) as process:
        while not (tmp_path / "inside").exists() and process.poll() is None:
            time.sleep(0.01)
        process.terminate()
    assert process.returncode == -signal.SIGTERM
    assert sorted(os.listdir(tmp_path)) == ["a.msh", "inside", "slow.so"]
