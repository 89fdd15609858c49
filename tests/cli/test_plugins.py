"""The plugins on Gmsh's live model, from scripts and from Python."""
import re
import subprocess

import pytest

from harness import PLUGIN, SAMPLES, in_gmsh, in_python, make_mesh, preloading, run
from portrait import STRIP, bandwidth_of, portrait_of

PLATE = f'Include "{SAMPLES}/plate.geo";\nMesh 2;\n'
NUMERIC = ("", " N", " NUMBER")
START = """
        from portrait import *
        femgraph.load_plugins()
        def run(plugin, **options):
            for name, value in options.items():
                setter = gmsh.plugin.setString if isinstance(value, str) else gmsh.plugin.setNumber
                setter(plugin, name, value)
            gmsh.plugin.run(plugin)
        def refused(plugin, **options):
            try:
                run(plugin, **options)
            except Exception as error:
                return str(error)
"""


def test_the_stock_gmsh_renumbers_from_a_script(tmp_path):
    printed = in_gmsh(tmp_path, PLATE + """
        Save "before.msh";
        Plugin(Renumber).Objective = "bandwidth";
        Plugin(Renumber).Run;
        Save "saved.msh";
        Printf("figure %g", GetNumber("femgraph/Renumber/Report/after.bandwidth"));
        Plugin(Renumber).OutputFile = "written.msh";
        Plugin(Renumber).Format = "msh22";
        Plugin(Renumber).Run;
        Printf("views %g", PostProcessing.NbViews);""")
    figure = int(re.search(r"figure (\d+)", printed)[1])
    assert bandwidth_of(tmp_path / "saved.msh") == figure
    assert figure < bandwidth_of(tmp_path / "before.msh") / 10
    assert bandwidth_of(tmp_path / "written.msh") <= figure
    assert portrait_of(tmp_path / "saved.msh") == portrait_of(tmp_path / "before.msh")
    assert "own Save loses this numbering" in printed
    assert "views 6" in printed  # the second run replaces those of the first


def test_the_program_starts_gmsh_with_the_plugins(tmp_path):
    (tmp_path / "a.geo").write_text(PLATE + "Plugin(NumberingStats).Run;\n")
    assert re.search(r"bandwidth +\d+", run("gmsh", tmp_path / "a.geo", "-").stdout)


def test_the_live_model_keeps_everything(tmp_path):
    (tmp_path / "strip.geo").write_text(STRIP, encoding="utf-8")
    in_python(tmp_path, START + """
        gmsh.open("strip.geo")
        gmsh.model.mesh.generate(2)
        add_probes()
        before, width = portrait(), model_bandwidth()
        assert len(before["views"]) == 3 and before["links"]
        run("Renumber", OutputFile="out.msh")
        assert portrait() == before and model_bandwidth() < width
        assert places()[len(places())] == (5, 5, 0)  # which Gmsh does not save
        gmsh.model.mesh.refine()
        assert len(places()) > 3 * len(before["nodes"])
        gmsh.finalize()
        assert portrait_of("out.msh")["views"] == before["views"]
    """)


def test_the_plugins_come_back_after_finalize(tmp_path):
    in_python(tmp_path, START + f"""
        gmsh.finalize()
        gmsh.initialize()
        femgraph.load_plugins()
        assert "no elements" in refused("Renumber")
        gmsh.open("{SAMPLES}/bridge.geo")
        gmsh.model.mesh.generate(1)
        run("NumberingStats")
        assert gmsh.onelab.getNumber("femgraph/NumberingStats/Report/nodes")[0] == 16
    """)


@pytest.mark.parametrize("plugin, options", [("Renumber", ""), ("Decompose", "Parts=4, ")])
@pytest.mark.parametrize("flags", [[], ["-part", 2]])
def test_a_failure_leaves_the_model_as_it_was(tmp_path, plugin, options, flags):
    make_mesh(tmp_path / "a.msh", STRIP, "-setnumber", "Mesh.PartitionCreateTopology", 0, *flags)
    in_python(tmp_path, START + f"""
        gmsh.open("a.msh")
        add_probes()
        def state():
            top = {{tag: row for tag, (dimension, _, row) in elements().items() if dimension == 2}}
            shapes = [element for element in portrait()["elements"] if len(element[0]) > 2]
            return places(), top, shapes, portrait()["views"], list(gmsh.view.getTags())
        before = state()
        assert "No space" in refused("{plugin}", {options}OutputFile="/dev/full", Format="msh41")
        assert "no method" in refused("{plugin}", OutputFile="", Method="nonsense")
        assert state() == before
    """)


def test_partitioning_again_keeps_groups_and_views(tmp_path):
    make_mesh(tmp_path / "a.msh", STRIP)
    in_python(tmp_path, START + """
        gmsh.open("a.msh")
        add_probes()
        def state():
            return [e[:2] for e in portrait()["elements"] if len(e[0]) > 2], portrait()["views"]
        before = state()
        for parts in (3, 5):
            run("Decompose", Parts=parts, Ghosts=1, OutputFile="parts.msh", SplitFiles=1)
            assert max(max(e[2], default=0) for e in portrait()["elements"]) == parts
            assert state() == before
    """)
    assert len(list(tmp_path.glob("parts_?.msh"))) == 5


def test_a_piece_with_ghost_cells_can_be_opened_again(tmp_path):
    make_mesh(tmp_path / "a.msh", STRIP, "-part", 3, "-part_ghosts", "-part_split")
    in_gmsh(tmp_path, """Merge "a_2.msh";
        Plugin(Renumber).OutputFile = "b.msh";
        Plugin(Renumber).Run;""")
    before, after = portrait_of(tmp_path / "a_2.msh"), portrait_of(tmp_path / "b.msh")
    assert after["elements"] == [(shape, groups if len(parts) == 1 else [], parts)
                                 for shape, groups, parts in before["elements"]]


def test_solvers_do_not_inherit_the_library_but_gmsh_does_from_a_shell(tmp_path):
    script = 'Plugin(NumberingStats).Run;\nSystemCall "env > seen";\n'
    (tmp_path / "a.geo").write_text(PLATE + script)
    subprocess.run(["sh", "-c", "gmsh a.geo - && true"], cwd=tmp_path, env=preloading(PLUGIN),
                   check=True, capture_output=True)
    assert PLUGIN.name not in (tmp_path / "seen").read_text()


@pytest.mark.parametrize("source, cause", [
    ('const char *_Z14GetGmshVersionv(void) { return "9.9.9"; }', "this is 9.9.9"),
    ("int nothing;", "hides the classes")])
def test_another_gmsh_is_refused_with_a_message(tmp_path, source, cause):
    other = tmp_path / "libgmsh.so.9.9"
    subprocess.run(["cc", "-shared", "-fPIC", "-x", "c", "-", "-o", other], input=source.encode(),
                   check=True)
    done = subprocess.run(["true"], env=preloading(other, PLUGIN), capture_output=True, text=True)
    assert done.returncode == 0 and cause in done.stderr


def test_every_option_can_be_set_from_a_script(tmp_path):
    reference = run("describe", "options").stdout
    sections = re.findall(r"`Plugin\((\w+)\)`(.*?)(?=\n## |\Z)", reference, re.S)
    assert len(sections) == 8
    script = "".join(f'Plugin({plugin}).{name} = {1 if kind in NUMERIC else chr(34) * 2};\n'
                     for plugin, text in sections
                     for kind, name in re.findall(r"\| `--[a-z-]+( \w+)?` \| `(\w+)`", text))
    assert script.count("\n") > 30 and "Error" not in in_gmsh(tmp_path, script)
