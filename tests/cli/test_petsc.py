"""The engine petsc on 1, 2 and 3 ranks, against the direct solver."""
import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from harness import BUILD, PROGRAM, ROOT, SAMPLES, failure, in_gmsh, make_mesh, report

sys.path.append(str(ROOT / "tests" / "benchmark"))
from common import MPI_ON_THIS_MACHINE  # noqa: E402

needs_module = pytest.mark.skipif(not (BUILD / "lib" / "libfemgraph_petsc.so").exists(),
                                  reason="the module is built by ./build.sh mpi")

BLOCK = """
SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 30, 10, 10}; MeshSize{:} = 2.5;
Physical Volume("steel") = {1}; Physical Surface("wall") = {1}; Physical Surface("tip") = {2};
Physical Surface("floor") = {5}; Physical Point("corner") = {7};
"""
SOLID = ["--materials", "*: E=210e3 nu=0.3 alpha=1e-5 rho=8e-9", "--supports",
         "wall: fixed; tip: x=0.01; corner: ny=1 nz=2", "--springs", "floor: kz=50", "--loads",
         "[case warm] *: dT=40; [case bent] tip: fz=-900 mx=300",
         "--combinations", "all: default warm bent=2"]
FRAME = ["--model", SAMPLES / "tower.model", "--releases", "beams: rz", "--modes", 2]


@pytest.fixture(scope="module")
def block(tmp_path_factory):
    return make_mesh(tmp_path_factory.mktemp("petsc") / "block.msh", BLOCK)


def on_ranks(ranks, *arguments, status=0):
    """With 0 ranks, there is no mpirun."""
    launcher = ["mpirun", "-q", "-n", ranks] if ranks else []
    words = [*launcher, PROGRAM, "solve", *arguments, "--engine", "petsc", "--json"]
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=120,
                          env=dict(os.environ, **MPI_ON_THIS_MACHINE))
    assert done.returncode == status, done.stdout + done.stderr
    return done


def compare(folder, ranks, mesh, model, *flags):
    """The report, after its displacements, reactions and stresses have been checked."""
    direct = report("solve", mesh, *model, "--node-table", folder / "direct.tsv")
    found = json.loads(on_ranks(ranks, mesh, *model, "--node-table", folder / "petsc.tsv",
                                *flags).stdout)
    tables = [np.genfromtxt(folder / name, names=True, delimiter="\t", dtype=None, encoding="utf-8")
              for name in ("direct.tsv", "petsc.tsv")]
    for letter in "urfms":
        names = [name for name in tables[0].dtype.names if name[0] == letter]
        wanted, got = (np.array([table[name] for name in names]) for table in tables)
        assert not names or abs(got - wanted).max() <= 1e-7 * abs(wanted).max()
    assert found.get("frequencies", 0) == pytest.approx(direct.get("frequencies", 0), rel=1e-7)
    assert (found["ranks"], found["unknowns"]) == (max(ranks, 1), direct["unknowns"])
    return found


@needs_module
@pytest.mark.parametrize("ranks, solver", [(0, "auto"), (2, "auto"), (3, "auto"), (3, "bddc")])
def test_a_solid_agrees_with_the_direct_solver(tmp_path, block, ranks, solver):
    found = compare(tmp_path, ranks, block, SOLID, "--solver", solver)
    assert 0 < found["iterations"] < 80 and (found["interface_unknowns"] > 0) == (ranks > 1)


@needs_module
def test_a_frame_with_hinges_goes_to_mumps(tmp_path):
    mesh = make_mesh(tmp_path / "tower.msh", f'Include "{SAMPLES / "tower.geo"}";\n')
    assert compare(tmp_path, 3, mesh, FRAME)["solver"] == "mumps"


@needs_module
@pytest.mark.parametrize("flags, status, words", [
    (["--petsc-options", "-ksp_max_it 2"], 1, "no convergence after 2 iterations"),
    (["--petsc-options", "-pc_type nonesuch"], 1, "nonesuch"),
    (["--supports", "wall: x=1", "--springs", ""], 1, "mechanism"),
    (["--nonesuch"], 2, "has no flag")])
def test_a_failure_ends_all_ranks_with_one_message(tmp_path, block, flags, status, words):
    done = on_ranks(2, block, *SOLID, "-o", tmp_path / "out.msh", *flags, status=status)
    assert done.stderr.count(words) == 1 and not done.stdout and not list(tmp_path.iterdir())


@needs_module
def test_an_iteration_that_only_claims_to_converge_is_refused(block):
    done = on_ranks(0, block, *SOLID, "--petsc-options", "-ksp_type preonly -pc_type jacobi",
                    status=1)
    assert "no convergence" in done.stderr


@needs_module
def test_the_plugin_solves_twice_on_one_rank(tmp_path, block):
    printed = in_gmsh(tmp_path, f"""Merge "{block}";
        Plugin(LinearAnalysis).Materials = "*: E=1e6 nu=0.3";
        Plugin(LinearAnalysis).Supports = "wall: fixed";
        Plugin(LinearAnalysis).Loads = "tip: fz=1";
        Plugin(LinearAnalysis).Engine = "petsc";
        Plugin(LinearAnalysis).PetscOptions = "-ksp_typo";
        Plugin(LinearAnalysis).Run;
        Plugin(LinearAnalysis).PetscOptions = "";
        Plugin(LinearAnalysis).Run;""")
    assert printed.count("multigrid") == 2 and "has not used the options -ksp_typo" in printed


def test_without_the_module_the_option_says_how_to_get_it(tmp_path, block):
    (tmp_path / "bin").mkdir()
    alone = shutil.copy(PROGRAM, tmp_path / "bin")
    message = failure("solve", block, *SOLID, "--engine", "petsc", executable=alone)
    assert "./build.sh mpi" in message
    assert "libmpi" not in subprocess.check_output(["ldd", PROGRAM], text=True)


@pytest.mark.parametrize("flags, words", [
    (["--engine", "petsc", "--method", "force"], "solves for displacements"),
    (["--engine", "petsc", "--parts", 2], "a part for each rank"),
    (["--solver", "mumps"], "need the engine petsc")])
def test_what_the_engine_cannot_do_is_refused(block, flags, words):
    assert words in failure("solve", block, *SOLID, *flags, status=2)
