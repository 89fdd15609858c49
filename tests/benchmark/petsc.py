"""The engine petsc against the direct solver, and on 1 to 16 ranks. Needs ./build.sh mpi."""
import json
import sys
from pathlib import Path
from typing import Any, Iterator

import numpy as np

from common import MPI_ON_THIS_MACHINE, Bench, measure, print_table
from solve import is_hung_solid

MODEL = ["--materials", "steel: E=210e3 nu=0.3 rho=7.8e-9", "--supports", "wall: fixed",
         "--loads", "*: gz=-9810"]

# Stands between mpirun and a rank, and adds the rank's greatest memory to a file.
WATCHER = """import os, sys
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "a") as file:
    print(os.environ["PMIX_RANK"], usage.ru_maxrss >> 10, file=file)
sys.exit(status != 0)"""


def on_ranks(bench: Bench, ranks: int, mesh: Path, *flags: object) -> dict[str, Any]:
    """The report, with the whole time as "wall" and the megabytes of each rank as "memory"."""
    figures = bench.folder / "ranks.txt"
    figures.write_text("")
    done = measure("env", *map("=".join, MPI_ON_THIS_MACHINE.items()), "mpirun", "-n", ranks,
                   sys.executable, "-Sc", WATCHER, figures, bench.build / "bin" / "femgraph",
                   "solve", mesh, *MODEL, "--engine", "petsc", "--json", *flags)
    rows = sorted(tuple(map(int, line.split())) for line in figures.read_text().splitlines())
    return dict(json.loads(done.output), wall=done.seconds, memory=[size for _, size in rows])


def engine_rows(bench: Bench, mesh: Path) -> Iterator[list[object]]:
    """Each run writes its table of nodes. A factor that would not fit is left out."""
    most_for_a_factor = 1_000_000
    table = bench.folder / "solid.tsv"
    found = on_ranks(bench, 2, mesh, "--node-table", table)
    row = [mesh.stem, "petsc, 2 ranks", found["unknowns"], found["iterations"], found["wall"],
           " + ".join(map(str, found["memory"]))]
    if found["unknowns"] > most_for_a_factor:
        yield row + ["", "", ""]
        return
    got = np.loadtxt(table, skiprows=1)
    direct = bench.femgraph("solve", mesh, *MODEL, "--node-table", table)
    wanted, megabytes = np.loadtxt(table, skiprows=1), direct["peak_bytes"] >> 20
    difference = max(abs(got - wanted)[:, kind].max() / abs(wanted[:, kind]).max()
                     for kind in (slice(4, 7), slice(7, 10), slice(10, 16)))
    yield [mesh.stem, "cholmod", direct["unknowns"], "", direct["wall"], megabytes, 1, 1, 0]
    yield row + [found["wall"] / direct["wall"], sum(found["memory"]) / megabytes,
                 float(difference)]


def rank_row(bench: Bench, mesh: Path, ranks: int, partitioner: str) -> list[object]:
    found = on_ranks(bench, ranks, mesh, "--partitioner", partitioner)
    return [ranks, partitioner, found["memory"][0], max(found["memory"][1:], default=""),
            found["iterations"], found["interface_unknowns"]]


def run(bench: Bench) -> None:
    if not (bench.build / "lib" / "libfemgraph_petsc.so").exists():
        print("\nThe engine petsc is left out; ./build.sh mpi builds it.")
        return
    meshes = [mesh for mesh in bench.meshes if is_hung_solid(mesh)]
    if not meshes:
        meshes = [bench.mesh(Path(__file__).with_name("angle.geo"), h=6 if bench.quick else 2)]
    meshes.sort(key=lambda mesh: mesh.stat().st_size)
    print_table("Engines", ["mesh", "engine", "unknowns", "iterations", "seconds", "MB",
                            "time ratio", "memory ratio", "difference"],
                (row for mesh in meshes for row in engine_rows(bench, mesh)))
    print_table(f"Ranks, on {meshes[0].stem}",
                ["ranks", "parts by", "MB of the first", "most MB of another", "iterations",
                 "interface unknowns"],
                (rank_row(bench, meshes[0], ranks, partitioner)
                 for ranks in ((1, 3) if bench.quick else (1, 2, 4, 8, 16))
                 for partitioner in ("auto", "metis")[:ranks]))
