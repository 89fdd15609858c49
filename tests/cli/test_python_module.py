"""gmsh_scripts/femgraph.py, on the live model and with no plugin loaded."""
import ast
import re

import gmsh
import pytest

from harness import ROOT, SAMPLES, in_python, make_mesh, report, run
from portrait import STRIP

SETS_TAGS = (gmsh.GMSH_API_VERSION_MAJOR, gmsh.GMSH_API_VERSION_MINOR) >= (4, 12)
needs_new_gmsh = pytest.mark.skipif(not SETS_TAGS, reason="the API sets tags from Gmsh 4.12 on")


def test_each_function_mirrors_its_options_struct():
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "core/include/femgraph.h").read_text(), flags=re.S)
    module = ast.parse((ROOT / "gmsh_scripts/femgraph.py").read_text())
    functions = {node.name: node for node in module.body if isinstance(node, ast.FunctionDef)}
    structs = re.findall(r"typedef struct fg_(\w+)_options \{\s*size_t size;(.*?)\}", header, re.S)
    structs = [struct for struct in structs if struct[0] != "write"]
    assert len(structs) == 8
    for name, body in structs:
        fields = [(field, "char" in kind) for kind, field in re.findall(r"([^;]*?)(\w+);", body)]
        keywords = functions[name].args.kwonlyargs
        assert [(word.arg, "str" in ast.unparse(word.annotation)) for word in keywords] == fields


def test_reports_equal_the_programs(tmp_path):
    mesh = make_mesh(tmp_path / "a.msh", STRIP, "-order", 2)
    expected = report("stats", mesh)
    del expected["warnings"]
    in_python(tmp_path, f"""
        gmsh.open("a.msh")
        assert femgraph.stats().report == {expected}
        assert "femgraph_gmsh" not in open("/proc/self/maps").read()
    """)


def test_a_null_basis_is_a_pair_of_scipy_matrices(tmp_path):
    in_python(tmp_path, f"""
        import numpy
        gmsh.open("{SAMPLES}/plate.geo")
        gmsh.option.setNumber("Mesh.MeshSizeMax", 20)
        gmsh.model.mesh.generate(2)
        result = femgraph.null_basis(supports="left: x y")
        A, B1 = result.matrices["A"], result.matrices["B1"]
        assert abs(A @ B1).max() < 1e-12
        rank = numpy.linalg.matrix_rank
        assert rank(B1.toarray()) == A.shape[1] - rank(A.toarray()) == result.report["vectors"]
    """)


def test_views_of_every_kind_and_errors(tmp_path):
    in_python(tmp_path, f"""
        def refusal(function, **options):
            try:
                function(**options)
            except femgraph.Error as error:
                return str(error)
        assert "no elements" in refusal(femgraph.stats)
        gmsh.open("{SAMPLES}/bridge.geo")
        gmsh.model.mesh.generate(1)
        assert 'no physical group "pni"' in refusal(femgraph.rigidity, supports="pni: x")

        graph = femgraph.element_graph(views=True)
        kinds, counts, _ = gmsh.view.getListData(next(iter(graph.views.values())))
        assert (kinds, list(counts)) == (["SL"], [31]) and graph.matrices["graph"].nnz == 2 * 31
        numbers = femgraph.stats(views=True)
        _, tags, values, _, _ = gmsh.view.getModelData(numbers.views["Node numbers"], 0)
        assert list(tags) == [value[0] for value in values] == list(range(1, 17))
        assert femgraph.cycle_basis(views=True).report["cycles"] == 31 - 16 + 1
        loose = femgraph.rigidity(structure="truss", supports="pin: x y", views=True)
        assert loose.report["mechanisms"] == 1 and loose.views
    """)


@needs_new_gmsh
def test_renumbering_in_place_keeps_everything(tmp_path):
    (tmp_path / "strip.geo").write_text(STRIP, encoding="utf-8")
    in_python(tmp_path, """
        from portrait import *
        gmsh.open("strip.geo")
        gmsh.model.mesh.generate(2)
        add_probes()
        gmsh.view.addListData(gmsh.view.add("a list"), "SP", 1, [0, 0, 0, 1])
        before, width = portrait(), model_bandwidth()
        result = femgraph.renumber(objective="bandwidth", views=True)
        assert portrait() == before
        assert model_bandwidth() == result.report["after"]["bandwidth"] < width
        assert places()[len(places())] == (5, 5, 0)  # which Gmsh does not save
        _, tags, values, _, _ = gmsh.view.getModelData(result.views["Node numbers"], 0)
        assert list(tags) == [value[0] for value in values]
    """)


@needs_new_gmsh
def test_partitioning_in_place(tmp_path):
    make_mesh(tmp_path / "a.msh", STRIP)
    in_python(tmp_path, """
        gmsh.open("a.msh")
        assert femgraph.decompose(parts=3).report["parts"] == 3
        assert gmsh.model.getNumberOfPartitions() == 3
    """)


@pytest.mark.skipif(SETS_TAGS, reason="this Gmsh's API can set tags")
def test_an_old_gmsh_is_told_the_way_out(tmp_path):
    make_mesh(tmp_path / "a.msh", STRIP)
    in_python(tmp_path, """
        import pytest
        gmsh.open("a.msh")
        with pytest.raises(femgraph.Error, match="load_plugins"):
            femgraph.renumber()
    """)


def test_an_output_file_is_the_programs(tmp_path):
    (tmp_path / "strip.geo").write_text(STRIP, encoding="utf-8")
    report("renumber", tmp_path / "strip.geo", "-o", tmp_path / "program.inp", "--target", "abaqus")
    in_python(tmp_path, """
        import pathlib, pytest
        from portrait import *
        gmsh.open("strip.geo")
        gmsh.model.mesh.generate(2)
        add_probes()
        before = portrait()
        femgraph.renumber(output_file=pathlib.Path("module.inp"), target="abaqus")
        assert femgraph.renumber(output_file="a.msh", target="petsc").report["objective"] == (
            "locality")
        with pytest.warns(UserWarning, match="leaves behind the view"):
            femgraph.decompose(parts=3, output_file="parts.msh", binary=True)
        with pytest.raises(femgraph.Error, match="none/a.vtu"):
            femgraph.stats(output_file="none/a.vtu")
        gmsh.clear()
        gmsh.open("parts.msh")
        femgraph.stats(output_file="again.msh", format="msh22")
        gmsh.finalize()
        after = portrait_of("parts.msh")
        assert [e[:2] for e in after["elements"] if e[1]] == [
            e[:2] for e in before["elements"] if e[1]]
        assert after["links"] == before["links"] and len(after["views"]) == 2
        assert all(before["views"][name] == view for name, view in after["views"].items())
        # Gmsh 4.13 snaps the periodic nodes of MSH 2 to their masters.
        faces = [sorted((np.round(e[0], 9).tolist(), *e[1:]) for e in each["elements"]
                        if len(e[0]) > 2) for each in (portrait_of("again.msh"), after)]
        assert faces[0] == faces[1]
    """)
    assert (tmp_path / "module.inp").read_text() == (tmp_path / "program.inp").read_text()


def test_every_option_has_its_keyword(tmp_path):
    """A command's options are the fields of its struct, which the keywords must be, in order."""
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "core/include/femgraph.h").read_text(), flags=re.S)
    structs = {name: re.findall(r"(\*|int |double )(\w+);", fields) for name, fields
               in re.findall(r"struct fg_(\w+)_options \{(.*?)\}", header, re.S) if name != "write"}
    common = set(re.findall(r"--([a-z-]+)", run("stats", "--help").stdout))
    common -= {"json", "set", "help"}
    in_python(tmp_path, f"""
        kinds = {{str: "*", bool: "int ", int: "int ", float: "double "}}
        for name, fields in {structs}.items():
            keywords = getattr(femgraph, name).__kwdefaults__.items()
            assert [(kinds[type(value)], key) for key, value in keywords] == fields, name
            assert all((key in femgraph._REALS) == (kind == "double ") for kind, key in fields)
        gmsh.open("{SAMPLES}/bridge.geo")
        gmsh.model.mesh.generate(1)
        for flag in {common | {"ghosts", "split-files"}}:
            femgraph.stats(**{{flag.replace("-", "_"): 0 if flag == "threads" else ""}})
        assert femgraph.rigidity(structure="truss", tolerance=0.001).report["tolerance"] == 0.001
        assert len(femgraph.solve(model="{SAMPLES}/bridge.model").report["cases"]) == 5
        """)
