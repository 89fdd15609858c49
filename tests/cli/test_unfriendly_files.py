"""Files as people save them, files that are broken, and places that cannot be written."""
import os
import resource
import signal
import subprocess
import time

import pytest

from harness import PROGRAM, SAMPLES, failure, make_mesh, report, run
from portrait import STRIP

MESH = """$MeshFormat
2.2 0 8
$EndMeshFormat
$PhysicalNames
1
2 1 "Träger"
$EndPhysicalNames
$Nodes
6
1 0 0 0
6 1.5 0 0
2 3 0 0
5 0 1 0
3 1.5 1 0
4 3 1 0
$EndNodes
$Elements
2
1 3 2 1 1 1 6 3 5
2 3 2 1 1 6 2 4 3
$EndElements
"""
MATRIX = "%%MatrixMarket matrix coordinate real symmetric\n4 4 3\n4 1 1.5\n3 2 2\n4 2 3\n"

SAVINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.encode("utf-16"),
    "utf16 big": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "utf16 unmarked": lambda text: text.encode("utf-16-le"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
    "blank lines": lambda text: ("\n \n" + text.replace("\n", "\n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "tabs and indents": lambda text: text.replace(" ", "\t").replace("\n", "\n  ").encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("text, extension", [(MESH, "msh"), (MATRIX, "mtx")], ids=["msh", "mtx"])
def test_any_way_of_saving_gives_the_same_file(tmp_path, saving, text, extension):
    clean, saved = tmp_path / f"a.{extension}", tmp_path / f"pièce 'no 1' $x.{extension.upper()}"
    clean.write_text(text, encoding="utf-8")
    saved.write_bytes(SAVINGS[saving](text))
    for path in (clean, saved):
        run("renumber", path, "-o", path)
    assert saved.read_bytes() == clean.read_bytes() != text.encode()


def test_other_formats_and_scripts_may_be_saved_so_too(tmp_path):
    vtk = make_mesh(tmp_path / "a.vtk", STRIP)
    (tmp_path / "b.Vtk").write_bytes(SAVINGS["windows"](vtk.read_text()))
    (tmp_path / "b.GEO").write_bytes(SAVINGS["utf16"](STRIP))
    assert report("stats", tmp_path / "b.Vtk") == report("stats", vtk)
    assert report("stats", tmp_path / "b.GEO") == report("stats", tmp_path / "a.geo")


def test_the_unended_last_line_of_a_script_runs_whole(tmp_path):
    (tmp_path / "points.geo").write_text("Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0};\n")
    (tmp_path / "a.geo").write_text(
        'Include "points.geo";\nLine(1) = {1, 2}; Transfinite Curve{1} = 5;')
    assert report("stats", tmp_path / "a.geo")["nodes"] == 5
    assert len(os.listdir(tmp_path)) == 2


BROKEN = {
    "empty": ("a.msh", "", "empty"),
    "blank": ("a.msh", "\n \n", "empty"),
    "cut": ("a.msh", MESH[:-25], "truncated"),
    "no end": ("a.msh", MESH.replace("$EndElements\n", ""), "truncated"),
    "huge count": ("a.msh", MESH.replace("\n6\n", "\n99999999999\n"), "99999999999 nodes"),
    "high count": ("a.msh", MESH.replace("\n6\n", "\n7\n"), "less than its counts"),
    "low count": ("a.msh", MESH.replace("\n2\n", "\n1\n"), "more than its counts"),
    "missing node": ("a.msh", MESH.replace("2 4 3", "2 44 3"),
                     "line 20, in $Elements: element 2 uses node 44"),
    "nan": ("a.msh", MESH.replace("6 1.5", "6 nan"), "node 6 has a coordinate"),
    "comma": ("a.msh", MESH.replace("6 1.5", "6 1,5"), "decimal point"),
    "twin nodes": ("a.msh", MESH.replace("\n5 0 1", "\n1 0 1"), "two nodes have the tag 1"),
    "twin elements": ("a.msh", MESH.replace("\n2 3 2", "\n1 3 2"), "two elements have the tag 1"),
    "huge tag": ("a.msh", MESH.replace("\n2 3 2", "\n3000000000 3 2"), "outside the limits"),
    "type": ("a.msh", MESH.replace("\n2 3 2", "\n2 999 2"), "type 999"),
    "version": ("a.msh", MESH.replace("2.2", "7"), "version 7"),
    "short matrix": ("a.mtx", MATRIX.replace("4 2 3\n", ""), "after 2 of its 3 entries"),
    "long matrix": ("a.mtx", MATRIX + "1 1 1\n", "more than the count"),
    "outside": ("a.mtx", MATRIX.replace("3 2 2", "5 2 2"), "line 4"),
    "oblong": ("a.mtx", MATRIX.replace("4 4 3", "4 5 3"), "square"),
    "huge matrix": ("a.mtx", MATRIX.replace("4 4 3", "3000000000 3000000000 3"), "the limit is"),
    "script error": ("a.geo", "Point(1) = {0, 0;\n", "syntax error"),
    "script exits": ("a.geo", "Point(1) = {0, 0, 0};\nExit;\n", "Exit"),
    "no mesh": ("a.geo", "x = 1;\n", "no elements"),
}


@pytest.mark.parametrize("case", BROKEN)
def test_a_broken_file_is_named_with_its_cause(tmp_path, case):
    name, text, cause = BROKEN[case]
    (tmp_path / name).write_text(text, encoding="utf-8")
    output = tmp_path / ("out.mtx" if name == "a.mtx" else "out.msh")
    output.write_text("earlier")
    message = failure("renumber", tmp_path / name, "-o", output)
    assert name in message and cause in message
    assert output.read_text() == "earlier" and len(os.listdir(tmp_path)) == 2


@pytest.mark.parametrize("name, flags", [
    ("a.msh", ["-bin"]), ("a.msh", ["-bin", "-format", "msh22"]), ("a.msh", []), ("a.vtk", []),
    ("a.mesh", []), ("a.unv", []), ("a.bdf", []), ("a.stl", []),
    ("a.stl", ["-bin"])])
def test_a_file_cut_anywhere_is_refused(tmp_path, name, flags):
    path = make_mesh(tmp_path / name, STRIP.split("Periodic")[0], *flags)
    assert report("stats", path)["nodes"] > 50
    whole = path.read_bytes()
    for share in (0.02, 0.35, 0.7, 0.99):
        path.write_bytes(whole[:int(share * len(whole))])
        assert name in failure("stats", path)


def test_a_missing_file_and_a_folder(tmp_path):
    assert "No such file" in failure("stats", tmp_path / "none.msh")
    assert "folder" in failure("stats", tmp_path)


@pytest.mark.parametrize("name", ["a.msh", "a.pos", "a.txt", "a", "a.opt", "a.py", "a.cgns",
                                  "a.geo.gz", "a.geo_unrolled"])
def test_only_a_geo_file_is_run(tmp_path, name):
    (tmp_path / name).write_text(f'Printf("ran") > "{tmp_path}/ran";\n')
    failure("stats", tmp_path / name)
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("name", ["a.msh", "a.vtk", "a.geo"])
def test_scripts_that_gmsh_would_pick_up_are_not_run(tmp_path, name):
    make_mesh(tmp_path / name.replace("geo", "msh"), STRIP)
    for script in (f"{name}.opt", ".gmshrc", ".gmsh-options"):
        (tmp_path / script).write_text(f'Printf("ran") > "{tmp_path}/ran";\n')
    run("stats", tmp_path / name, env=dict(os.environ, HOME=str(tmp_path)))
    assert not (tmp_path / "ran").exists()


def limited(kind, size):
    return lambda: resource.setrlimit(kind, (size, size))


@pytest.mark.parametrize("name", ["out.msh", "out.inp", "out.vtk", "out.pos"])
@pytest.mark.parametrize("source", ["a.geo", "a.msh"])
def test_a_full_disk_leaves_the_earlier_output(tmp_path, source, name):
    make_mesh(tmp_path / "a.msh", STRIP)
    (tmp_path / name).write_text("earlier")
    message = failure("renumber", tmp_path / source, "-o", tmp_path / name,
                      preexec_fn=limited(resource.RLIMIT_FSIZE, 2000))
    assert name in message and "too large" in message
    assert (tmp_path / name).read_text() == "earlier" and len(os.listdir(tmp_path)) == 3


def test_places_that_cannot_be_written(tmp_path):
    source = tmp_path / "a.msh"
    source.write_text(MESH, encoding="utf-8")
    assert "No space" in failure("renumber", source, "-o", "/dev/full", "--format", "msh22")
    assert "/proc/a.msh" in failure("renumber", source, "-o", "/proc/a.msh")
    message = failure("renumber", source, "-o", tmp_path / "b.msh",
                      "--permutation", tmp_path / "none" / "p.tsv")
    assert "none/p.tsv" in message and os.listdir(tmp_path) == ["a.msh"]
    failure("renumber", source, "-o", "b.msh", "--permutation", "./b.msh", status=2, cwd=tmp_path)


@pytest.mark.skipif("FEMGRAPH_ASAN" in os.environ, reason="the sanitizer needs all address space")
def test_a_size_past_the_memory_cap_is_refused_at_once(tmp_path):
    (tmp_path / "a.mtx").write_text(MATRIX.replace("4 4 3", "90000000 90000000 3"))
    cap = limited(resource.RLIMIT_AS, 4 * 10**9)
    message = failure("stats", tmp_path / "a.mtx", preexec_fn=cap)
    assert "the limit is 4 GB" in message


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_interruption_leaves_the_earlier_output(tmp_path, number):
    output = tmp_path / "out.msh"
    output.write_text("earlier")
    command = [PROGRAM, "renumber", SAMPLES / "flange.geo", "--set", "h=1", "-o", output]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL,
                          preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
                          ) as process:
        while len(os.listdir(tmp_path)) == 1 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number)
    assert process.returncode == -number and output.read_text() == "earlier"
    assert number == signal.SIGKILL or os.listdir(tmp_path) == ["out.msh"]
