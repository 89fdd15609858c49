"""Whole runs, from file to file, against Gmsh and mpmetis."""
import os
import resource
import shutil
from pathlib import Path
from typing import Any, Iterator

from common import Bench, measure, print_table
from decompose import run_mpmetis, top_elements

PARTS = 64
MODEL = f"{Path(__file__).with_name('angle.geo')}:0.79"  # about a million tetrahedra
Figures = dict[str, Any]


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def fresh(bench: Bench) -> Path:
    """A folder for output, with nothing in it that would first have to be freed."""
    shutil.rmtree(bench.folder / "whole", ignore_errors=True)
    (bench.folder / "whole").mkdir()
    return bench.folder / "whole"


def gmsh(bench: Bench, mesh: Path, *flags: object) -> Figures:
    began = processor_seconds()
    run = measure("gmsh", mesh, *flags, "-save", "-v", 1, "-o", fresh(bench) / "out.msh")
    return {"wall": run.seconds, "peak_bytes": run.peak_bytes, "work": processor_seconds() - began}


def femgraph(bench: Bench, mesh: Path, words: str) -> Figures:
    """A last word that is a flag for a place gets one."""
    command, *flags = words.split()
    place = {"-o": [fresh(bench) / "out.msh"], "--matrices": [bench.folder / "whole"]}
    began = processor_seconds()
    figures = bench.femgraph(command, mesh, *flags, *place.get(words.split()[-1], []))
    return dict(figures, work=processor_seconds() - began)


def as_text(bench: Bench, mesh: Path) -> Path:
    text = mesh.with_name(f"{mesh.stem}-text.msh")
    if not text.exists():
        gmsh(bench, mesh)
        (bench.folder / "whole" / "out.msh").replace(text)
    return text


def rows(bench: Bench, binary: list[Path]) -> Iterator[list[object]]:
    """`binary` is the mesh, and one of a tenth of its size."""
    text = [as_text(bench, mesh) for mesh in binary]
    dimension, elements = top_elements(binary[0])
    growth = len(elements) / len(top_elements(binary[1])[1])
    saving = gmsh(bench, binary[0], "-bin")
    meshing = dict.fromkeys(("wall", "work"), bench.meshing_seconds(binary[0]))
    for words, meshes, peer, goal in (
            ("renumber --effort fast -o", binary, saving, 1.25),
            ("renumber -o", binary, saving, 2.0),
            ("renumber -o", text, gmsh(bench, text[0]), 0.75),
            (f"decompose --parts {PARTS} -o", binary,
             gmsh(bench, binary[0], "-bin", "-part", PARTS), 0.5),
            ("nullbasis", binary, meshing, 0.1),
            ("nullbasis --matrices", binary, meshing, 0.5),
            ("nullbasis --binary --matrices", binary, meshing, 0.5)):
        ours, small = (femgraph(bench, mesh, words) for mesh in meshes)
        yield [f"`{words}`" + (", text" if meshes is text else ""), ours["wall"], peer["wall"],
               ours["wall"] / peer["wall"], goal, ours["work"] / peer["work"],
               *(ours[key] / small[key] / growth for key in ("work", "peak_bytes"))]
        if words == "renumber -o" and meshes is binary:
            yield part_row("its peak memory, MB", ours["peak_bytes"] / 1e6,
                           peer["peak_bytes"] / 1e6, 1.0)
        if words.startswith("decompose"):
            yield part_row("its partitioning alone", ours["seconds"]["decompose"],
                           run_mpmetis(bench.folder, dimension, elements, PARTS)[1], 3.0)
    shutil.rmtree(bench.folder / "whole")


def part_row(title: str, ours: float, peer: float, goal: float) -> list[object]:
    return [title, ours, peer, ours / peer, goal, "", "", ""]


def run(bench: Bench) -> None:
    """FEMGRAPH_MODEL may name another solid as FILE:h, where h is its script's size."""
    name, _, size = os.environ.get("FEMGRAPH_MODEL", MODEL).rpartition(":")
    h = float(size) * (4 if bench.quick else 1)
    meshes = [bench.mesh(Path(name).resolve(), h=round(h * factor, 3))
              for factor in (1, 10 ** (1 / 3))]
    print_table(f"Whole runs on {Path(name).name} at h = {h:g}",
                ["run", "seconds", "its peer's", "ratio", "goal", "ratio of processor time",
                 "growth of time an element", "of memory"], rows(bench, meshes))
