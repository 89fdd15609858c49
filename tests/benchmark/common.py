"""What the benchmarks share: meshes, runs of femgraph and of peers, and tables."""
import json
import math
import os
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Sequence

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"

# Open MPI's settings for any number of ranks on shared memory and the loopback, even as root.
MPI_ON_THIS_MACHINE = {
    "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader", "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_plm": "isolated", "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}


@dataclass
class Run:
    """A process that has ended well."""
    output: bytes
    seconds: float
    peak_bytes: int


# A child's count of memory starts from its parent's, so a small process stands between.
GO_BETWEEN = """import os, sys, time
began = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(f"\\n{time.perf_counter() - began} {usage.ru_maxrss}", end="")
sys.exit(status != 0)"""


def measure(*command: object, folder: Path | None = None) -> Run:
    """Runs a program, and fails if it does. Its messages go to standard error."""
    printed = subprocess.check_output([sys.executable, "-Sc", GO_BETWEEN, *map(str, command)],
                                      cwd=folder)
    output, _, figures = printed.rpartition(b"\n")
    seconds, kilobytes = figures.split()
    return Run(output, float(seconds), 1024 * int(kilobytes))


def geometric_mean(values: Iterable[float]) -> float:
    logarithms = [math.log(value) for value in values]
    return math.exp(sum(logarithms) / len(logarithms))


def print_table(title: str, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, with floats to three digits."""
    def cell(value: object) -> str:
        if isinstance(value, float):
            return f"{value:,.0f}" if 999 <= value < 1e6 else f"{value:.3g}"
        return f"{value:,}" if isinstance(value, int) else str(value)

    print(f"\n## {title}\n\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(cell, row))} |", flush=True)


@dataclass
class Bench:
    build: Path
    folder: Path  # for meshes, which are kept between runs, and for plots
    meshes: list[Path]  # the user's own, if any were given
    quick: bool  # small sizes only, to see that the benchmark runs

    def peer(self, target: str) -> Path:
        """Builds one of the bench_* programs."""
        measure("cmake", "--build", self.build, "--target", target)
        return self.build / "bin" / target

    def femgraph(self, *arguments: object) -> dict[str, Any]:
        """The program's report, with its whole time as "wall" and its memory as "peak_bytes"."""
        run = measure(self.build / "bin" / "femgraph", *arguments, "--json")
        return dict(json.loads(run.output), wall=run.seconds, peak_bytes=run.peak_bytes)

    def mesh(self, script: Path, order: int = 1, **numbers: float) -> Path:
        """The script's mesh, as binary MSH 4.1."""
        name = "-".join([script.stem, f"order{order}", *(f"{k}{v}" for k, v in numbers.items())])
        path = self.folder / f"{name}.msh"
        if not path.exists():
            partial = self.folder / f"{name}.{os.getpid()}.msh"
            settings = [word for item in numbers.items() for word in ("-setnumber", *item)]
            run = measure("gmsh", script, "-3", "-order", order, "-bin", "-v", 1, *settings,
                          "-o", partial)
            path.with_suffix(".seconds").write_text(str(run.seconds))
            partial.replace(path)
        return path

    @staticmethod
    def meshing_seconds(mesh: Path) -> float:
        """How long Gmsh ran to make one of these meshes."""
        return float(mesh.with_suffix(".seconds").read_text())
