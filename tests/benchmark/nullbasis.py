"""Null bases: sparsity and condition against LU and the paper, speed against SPQR and Gmsh."""
import itertools
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Iterator

from common import SAMPLES, Bench, measure, print_table

Point = tuple[int, ...]

# The cubes of Kaveh and Massoudi's examples; and by order, their condition and their ratio to LU.
BEAM = [(x, 0, 0) for x in range(10)]
WALL = [(x, 0, z) for x in range(5) for z in range(5) if x % 2 == 0 or z % 2 == 0]
EXAMPLES = [("beam", BEAM, [(4.61e4, 0.161), (2.23e5, 0.074), (4.96e5, 0.028), (4.53e4, 0.0)]),
            ("wall", WALL, [(5.50e5, 0.135), (2.15e6, 0.072)])]


def tetrahedra(cube: Point) -> Iterator[list[Point]]:
    """The 24 of a cube, in half units: from each edge to the centres of a face and of the cube."""
    for u, v, w in itertools.permutations(range(3)):
        for face, edge in itertools.product((0, 2), repeat=2):
            corners = [{u: face, v: edge, w: 0}, {u: face, v: edge, w: 2}, {u: face, v: 1, w: 1},
                       {u: 1, v: 1, w: 1}]
            yield [tuple(2 * cube[k] + corner[k] for k in range(3)) for corner in corners]


def example_mesh(path: Path, cubes: list[tuple[int, int, int]], order: int) -> Path:
    tag: dict[Point, int] = {}
    elements = [[tag.setdefault(point, len(tag) + 1) for point in corners]
                for cube in cubes for corners in tetrahedra(cube)]
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(tag)),
             *(f"{k} {x / 2} {y / 2} {z / 2}" for (x, y, z), k in tag.items()),
             "$EndNodes", "$Elements", str(len(elements)),
             *(f"{k + 1} 4 2 0 1 {' '.join(map(str, nodes))}" for k, nodes in enumerate(elements)),
             "$EndElements", ""]
    path.with_suffix(".linear.msh").write_text("\n".join(lines))
    script = path.with_suffix(".geo")
    script.write_text(f'Merge "{path.stem}.linear.msh";\nSetOrder {order};\nSave "{path}";\n')
    measure("gmsh", script, "-v", 1, "-")
    return path


def paper_rows(bench: Bench, folder: Path) -> Iterator[list[object]]:
    for name, cubes, figures in EXAMPLES:
        for order, (condition, ratio) in enumerate(figures[:1] if bench.quick else figures, 1):
            mesh = example_mesh(folder / f"{name}{order}.msh", cubes, order)
            ours = bench.femgraph("nullbasis", mesh, "--condition")
            lu = bench.femgraph("nullbasis", mesh, "--method", "lu")
            yield [f"{name}, order {order}", ours["vectors"],
                   ", ".join(str(ours["types"][kind]) for kind in ("I", "II", "III")),
                   float(ours["condition"]), condition, ours["nonzeros"] / lu["nonzeros"],
                   ratio or "-"]


def quality_rows(bench: Bench, meshes: list[Path]) -> Iterator[list[object]]:
    for mesh in meshes:
        try:
            ours = bench.femgraph("nullbasis", mesh, "--condition")
        except subprocess.CalledProcessError:
            yield [mesh.stem, "refused", "", "", ""]
            continue
        yield [mesh.stem, ours["vectors"], ours["nonzeros"] / max(ours["vectors"], 1),
               float(ours["residual"]), float(ours["condition"])]


def fastest(bench: Bench, mesh: Path) -> dict[str, Any]:
    """Of three runs. Its "all" adds forming A, ordering and checking to the basis itself."""
    runs = [bench.femgraph("nullbasis", mesh) for _ in range(3)]
    return min((dict(ours, all=sum(ours["seconds"].values())) for ours in runs),
               key=lambda ours: float(ours["all"]))


def spqr_rows(bench: Bench, mesh: Path, folder: Path) -> Iterator[list[object]]:
    ours = fastest(bench, mesh)
    bench.femgraph("nullbasis", mesh, "--matrices", folder)
    for name, flags in (("A", ""), ("its transpose", "transpose")):
        peer = measure(bench.peer("bench_spqr"), folder / "A.mtx", *flags.split())
        rank, seconds = peer.output.split()
        yield [name, ours["forces"] // 6, float(seconds), float(seconds) / ours["seconds"]["basis"],
               float(seconds) / ours["all"], int(rank) - (ours["forces"] - ours["vectors"])]


def scale_rows(bench: Bench, meshes: list[Path]) -> Iterator[list[object]]:
    for mesh in meshes:
        ours = fastest(bench, mesh)
        elements = ours["forces"] // 6
        yield [elements, ours["seconds"]["basis"], ours["all"], ours["wall"],
               bench.meshing_seconds(mesh), ours["wall"] / bench.meshing_seconds(mesh),
               1e9 * ours["all"] / ours["vectors"],
               ours["peak_bytes"] // elements]


def run(bench: Bench) -> None:
    flange, plate = SAMPLES / "flange.geo", SAMPLES / "plate.geo"
    middle = bench.mesh(flange, h=6 if bench.quick else 2.35)
    with tempfile.TemporaryDirectory() as folder:
        print_table("Kaveh and Massoudi's examples",
                    ["model", "vectors", "types I, II, III", "condition", "the paper's",
                     "nonzeros / LU's", "the paper's"], paper_rows(bench, Path(folder)))
        print_table("Sparsity and condition",
                    ["mesh", "vectors", "nonzeros a vector", "residual", "condition"],
                    quality_rows(bench, [middle, bench.mesh(flange, order=2, h=8),
                                         bench.mesh(plate, h=1), bench.mesh(plate, h=1, quads=1),
                                         *bench.meshes]))
        print_table("Against SPQR's factorisation",
                    ["of", "tetrahedra", "SPQR, s", "over the basis", "over the whole method",
                     "error in SPQR's rank"], spqr_rows(bench, middle, Path(folder)))
    sizes = (12, 5) if bench.quick else (2, 0.915)
    print_table("Scale", ["tetrahedra", "basis, s", "whole method, s", "program, s", "meshing, s",
                          "program / meshing", "ns a vector", "peak bytes an element"],
                scale_rows(bench, [bench.mesh(flange, h=size) for size in sizes]))
