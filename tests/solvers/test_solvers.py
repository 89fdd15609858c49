"""OpenFOAM, PETSc and GetFEM take what femgraph writes, and see the bandwidth that it reports.
This is no part of the default run:

    apt-get install openfoam libpetsc-real-dev python3-getfem
    /usr/bin/python3 -m pytest tests/solvers
"""
import os
import re
import subprocess
import sys
from pathlib import Path

import getfem
import meshio
import pytest

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from harness import make_mesh, report  # noqa: E402

# Each has two groups of cells and three of faces.
BOXES = """SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 3, 1, 1}; Box(2) = {3, 0, 0, 2, 1, 1};
Coherence; Mesh.MeshSizeMax = 0.25;
"""
LAYERS = """Point(1) = {0, 0, 0, 0.3}; Extrude {3, 0, 0} {Point{1};} Extrude {2, 0, 0} {Point{2};}
Extrude {0, 1, 0} {Curve{1, 2};} Transfinite Surface {6}; Recombine Surface {6};
Extrude {0, 0, 1} {Surface{6, 10}; Layers{3}; Recombine;}
"""
GROUPS = """first[] = Surface In BoundingBox {-0.1, -1, -1, 0.1, 2, 2};
last[] = Surface In BoundingBox {4.9, -1, -1, 5.1, 2, 2};
rest[] = Abs(CombinedBoundary {Volume{1, 2};}); rest[] -= first[]; rest[] -= last[];
Physical Volume("up", %d) = {1}; Physical Volume("down", %d) = {2};
Physical Surface("inlet", 1) = {first[]}; Physical Surface("outlet", 2) = {last[]};
Physical Surface("walls", 3) = {rest[]};
"""
MODELS = {"tetrahedra": BOXES, "hexahedra and prisms": LAYERS}
RUNS = ["default", "renumber", "decompose"]
ENVIRONMENT = dict(os.environ, WM_PROJECT_DIR="/usr/share/openfoam", OMPI_MCA_btl="self",
                   OMPI_MCA_ess_singleton_isolated="1")


def call(*command):
    done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def write(folder, model, run, target):
    """The output and its figures. Only a target can give groups other numbers, so without one
    they are distinct from the start."""
    source, output = folder / "duct.geo", folder / "duct.msh"
    source.write_text(MODELS[model] + GROUPS % ((10, 20) if run == "default" else (1, 2)))
    flags = [] if run == "default" else ["--target", target]
    if run == "decompose":
        report("decompose", source, "--parts", 3, "-o", output, *flags)
        figures = report("stats", output)
    else:
        figures = report("renumber", source, "-o", output, *flags)["after"]
    plain = meshio.read(make_mesh(folder / "plain.msh", source.read_text()), "gmsh")
    return output, {**figures, "cells": sum(len(block) for block in plain.cells if block.dim == 3)}


@pytest.fixture(scope="module")
def plex(tmp_path_factory):
    program = tmp_path_factory.mktemp("plex") / "plex"
    flags = call("pkg-config", "--cflags", "--libs", "PETSc").split()
    call("mpicc", "-xc", Path(__file__).with_name("plex.c.in"), "-o", program, *flags)
    return program


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("model", MODELS)
def test_petsc(tmp_path, plex, model, run):
    output, figures = write(tmp_path, model, run, "petsc")
    seen = list(map(int, call(plex, output).split()))
    assert seen == [figures["nodes"], figures["cells"], figures["bandwidth"], 2, 3]


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("model", MODELS)
def test_getfem(tmp_path, model, run):
    output, figures = write(tmp_path, model, run, "getfem")
    mesh = getfem.Mesh("import", "gmsh", str(output))
    cells = [mesh.pid_from_cvid(cell)[0] for cell in mesh.cvid()]
    assert (mesh.nbpts(), len(cells)) == (figures["nodes"], figures["cells"])
    assert max(max(nodes) - min(nodes) for nodes in cells) == figures["bandwidth"]
    assert run == "default" or len(mesh.regions()) == 5


def make_case(folder):
    (folder / "system").mkdir()
    for name, body in {
        "controlDict": "deltaT 1; startTime 0; endTime 1; writeInterval 1;",
        "fvSchemes": "".join(f"{kind}Schemes {{}}" for kind in ("grad", "div", "laplacian")),
        "fvSolution": "",
        "decomposeParDict": 'numberOfSubdomains 3; method manual; coeffs {dataFile "parts";}',
    }.items():
        heading = f"FoamFile {{version 2.0; format ascii; class dictionary; object {name};}}"
        (folder / "system" / name).write_text(f"{heading}\n{body}\n")


def labels(path):
    return list(map(int, re.search(r"^\d+\s*\(([\d\s]*)\)", path.read_text(), re.M)[1].split()))


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("model", MODELS)
def test_openfoam(tmp_path, model, run):
    output, figures = write(tmp_path, model, run, "openfoam")
    make_case(tmp_path)
    call("gmshToFoam", "-case", tmp_path, output)
    checked = call("checkMesh", "-case", tmp_path)
    assert "Mesh OK" in checked and re.search(rf"cells: +{figures['cells']}\n", checked), checked
    mesh = tmp_path / "constant" / "polyMesh"
    patches = re.findall(r"(\w+)\n +{", (mesh / "boundary").read_text())
    assert sorted(patches) == ["inlet", "outlet", "walls"]
    owners, neighbours = labels(mesh / "owner"), labels(mesh / "neighbour")
    faces = re.findall(r"^[34]\((.*)\)", (mesh / "faces").read_text(), re.M)
    cells = {}
    for cell, face in [*zip(owners, faces), *zip(neighbours, faces)]:
        cells.setdefault(cell, set()).update(map(int, face.split()))
    assert max(max(nodes) - min(nodes) for nodes in cells.values()) == figures["bandwidth"]
    if run == "renumber":
        assert max(b - a for a, b in zip(owners, neighbours)) == figures["cell_bandwidth"]
    if run == "decompose":
        parts = next(tmp_path.glob("*.decomposition")).rename(tmp_path / "constant" / "parts")
        said = call("decomposePar", "-case", tmp_path)
        sizes = list(map(int, re.findall(r"Number of cells = (\d+)", said)))
        part = labels(parts)
        assert sizes == [part.count(k) for k in range(3)]
        assert sum(part[a] != part[b] for a, b in zip(owners, neighbours)) < len(neighbours) / 10
