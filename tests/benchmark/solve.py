"""The methods of `solve` against each other and against CalculiX."""
import os
import shutil
from pathlib import Path
from typing import Any, Iterator

import numpy as np

import calculix
from common import SAMPLES, Bench, measure, print_table

SECTION = "*: E=210e9 nu=0.3 A=5e-3 Iy=8e-5 Iz=6e-6 J=2e-7"


def fastest(bench: Bench, *arguments: object) -> dict[str, Any]:
    reports = [bench.femgraph("solve", *arguments) for _ in range(1 if bench.quick else 3)]
    return min(reports, key=lambda report: float(report["wall"]))


def solid_rows(bench: Bench, mesh: Path) -> Iterator[list[object]]:
    """The solid hangs from its group "wall", at x = 0. Each program writes its displacements."""
    for suffix in ("msh", "inp"):
        bench.femgraph("renumber", mesh, "--effort", "fast", "-o", bench.folder / f"solid.{suffix}")
    table = bench.folder / "solid.tsv"
    seconds, reference = 0.0, np.zeros(0)
    for method in ("displacement", "force"):
        report = fastest(bench, bench.folder / "solid.msh", "--method", method, "--materials",
                         calculix.MATERIAL, "--supports", "wall: fixed", "--loads", calculix.WEIGHT,
                         "--node-table", table)
        moved = np.loadtxt(table, skiprows=1, usecols=(4, 5, 6))
        if method == "displacement":
            seconds, reference = report["wall"], moved
        yield [mesh.stem, method, report["unknowns"], report["factor_nonzeros"], report["wall"],
               report["wall"] / seconds, report["peak_bytes"] >> 20,
               float(abs(moved - reference).max() / abs(reference).max())]
    if shutil.which("ccx"):
        job = calculix.write_job(bench.folder / "solid.inp")
        peer = measure("env", f"OMP_NUM_THREADS={os.cpu_count()}", "ccx", job.stem,
                       folder=job.parent)
        moved = np.array([row for _, row in sorted(calculix.read_displacements(job).items())])
        yield [mesh.stem, "CalculiX", "", "", peer.seconds, peer.seconds / seconds,
               peer.peak_bytes >> 20, float(abs(moved - reference).max() / abs(reference).max())]


def frame_rows(bench: Bench, pieces: int) -> Iterator[list[object]]:
    """A building frame whose members are each cut into `pieces` elements."""
    script = bench.folder / f"tower{pieces}.geo"
    script.write_text(f'Include "{SAMPLES / "tower.geo"}";\n'
                      f"Transfinite Curve{{:}} = {pieces + 1};\n", encoding="utf-8")
    bays = 3 if bench.quick else 8
    mesh = bench.mesh(script, nx=bays, ny=bays, nz=2 * bays)
    for method in ("displacement", "force", "diacoptic", "codiacoptic"):
        report = fastest(bench, mesh, "--method", method, "--materials", SECTION, "--supports",
                         "base: fixed", "--loads", "roof: fx=1e5")
        yield [pieces, method, report["unknowns"], report["factor_nonzeros"],
               report["seconds"]["solve"], report["error_estimate"]]


def is_hung_solid(mesh: Path) -> bool:
    """Whether one of the user's meshes is like ours: a volume "steel" on a surface "wall"."""
    names = mesh.read_bytes()[:4096]
    return b'"wall"' in names and b'"steel"' in names


def run(bench: Bench) -> None:
    meshes = [bench.mesh(Path(__file__).with_name("angle.geo"), h=6 if bench.quick else 2)]
    meshes += [mesh for mesh in bench.meshes if is_hung_solid(mesh)]
    print_table("Solids", ["mesh", "method", "unknowns", "factor", "seconds", "ratio", "MB",
                           "difference"],
                (row for mesh in meshes for row in solid_rows(bench, mesh)))
    print_table("Frames", ["elements a member", "method", "unknowns", "factor", "seconds",
                           "error estimate"],
                (row for pieces in (1, 16) for row in frame_rows(bench, pieces)))
