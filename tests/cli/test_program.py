"""The command line: usage, option values, and what goes where."""
import json
import os
import subprocess

import pytest

from harness import SAMPLES, failure, in_python, report, run

PLATE = SAMPLES / "plate.geo"
COMMANDS = ["stats", "graph", "renumber", "nullbasis", "rigidity", "cycles", "solve", "decompose"]


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(command):
    assert f"\n  {command} " in run("--help").stdout
    text = run(command, "--help").stdout
    assert "--json" in text and f"femgraph {command} " in text.split("Example:")[1]


@pytest.mark.parametrize("arguments, cause", [
    ([], "Usage"),
    (["renumbr", PLATE], 'no command "renumbr"'),
    (["renumber"], "no input"),
    (["renumber", PLATE, "out.msh"], "follows -o"),
    (["renumber", PLATE, "--efort", "fast"], 'no flag "--efort"'),
    (["renumber", PLATE, "--effort"], "needs a value"),
    (["renumber", PLATE, "--effort", "slow"], "normal|fast|best"),
    (["renumber", PLATE, "--threads", "-1"], "whole number"),
    (["renumber", PLATE, "--threads", "1,5"], "comma"),
    (["renumber", PLATE, "--set", "h=2,5"], "decimal point"),
    (["renumber", PLATE, "--set", "Mesh.Nonsense=1"], "Mesh.Nonsense"),
    (["renumber", PLATE, "-o", "out.xyz"], "names no format"),
    (["renumber", PLATE, "-o", "out.mtx"], "graph command"),
    (["nullbasis", PLATE, "--supports", "left: x=0,5"], "decimal point")])
def test_bad_usage_is_status_2(tmp_path, arguments, cause):
    assert cause in failure(*arguments, status=2, cwd=tmp_path)
    assert not os.listdir(tmp_path)


def test_values_ignore_case_and_spare_spaces(tmp_path):
    (tmp_path / "arguments").write_bytes(b"--objective\r\n BandWidth \r\n--effort=FAST\r\n")
    figures = report("renumber", PLATE, f"@{tmp_path}/arguments", "--threads", " 1 ")
    assert (figures["objective"], figures["effort"]) == ("bandwidth", "fast")


def test_set_reaches_the_script_and_gmsh():
    coarse = report("stats", PLATE, "--set", "h=8")
    quadratic = report("stats", PLATE, "--set", "h=8", "--set", "Mesh.ElementOrder=2")
    assert coarse["elements"] == quadratic["elements"] < report("stats", PLATE)["elements"]
    assert quadratic["nodes"] > 3 * coarse["nodes"]


def test_the_report_stands_alone_on_standard_output(tmp_path):
    script = f'Include "{PLATE}";\nPrintf("from Gmsh");\nSystemCall "echo from a shell";\n'
    (tmp_path / "a.geo").write_text(script)
    done = run("stats", tmp_path / "a.geo", "--json")
    assert json.loads(done.stdout)["components"] == 1
    assert "from Gmsh" in done.stderr and "from a shell" in done.stderr


def test_names_stay_text_in_json(tmp_path):
    name = b'Q"\\\xe4\x01'  # Latin-1, as in old files
    (tmp_path / "a.msh").write_bytes(
        b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n"
        b"$Elements\n1\n1 1 2 1 1 1 2\n$EndElements\n$%s\n$End%s\n" % (name, name))
    figures = report("renumber", tmp_path / "a.msh", "-o", tmp_path / "b.msh")
    assert name.decode("latin-1") in figures["warnings"][0]


def test_the_locale_changes_nothing(tmp_path, monkeypatch):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "comma"], check=True)
    arguments = ["solve", PLATE, "--set", "h=12.5", "--materials", "*: E=2.5e5 nu=0.3",
                 "--supports", "left: x y", "--loads", "right: fx=0.5"]
    expected = report(*arguments)["max_displacement"]
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    monkeypatch.setenv("LC_ALL", "comma")
    assert report(*arguments)["max_displacement"] == expected
    in_python(tmp_path, f"""
        import locale
        gmsh.open("{PLATE}")
        gmsh.option.setNumber("Mesh.MeshSizeMax", 12.5)
        gmsh.model.mesh.generate(2)
        locale.setlocale(locale.LC_ALL, "comma")
        assert locale.localeconv()["decimal_point"] == ","
        result = femgraph.solve(materials="*: E=2.5e5 nu=0.3", supports="left: x y",
                                loads="right: fx=0.5")
        assert abs(result.report["max_displacement"] / {expected} - 1) < 1e-9
    """)
