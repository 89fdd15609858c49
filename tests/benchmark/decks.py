"""Renumbering a deck, beside the same mesh as text MSH."""
from pathlib import Path

import numpy as np

from common import Bench, print_table

# Six tetrahedra about a cube's diagonal. A corner's number has its x, y and z as bits.
TETRAHEDRA = [(0, 1, 3, 7), (0, 3, 2, 7), (0, 2, 6, 7), (0, 6, 4, 7), (0, 4, 5, 7), (0, 5, 1, 7)]
REPEATS = 2


def write_block(path: Path, side: int) -> None:
    """A cube of tetrahedra with jittered nodes, which are numbered at random."""
    random = np.random.default_rng(1)
    grid = np.indices((side + 1,) * 3).reshape(3, -1).T
    tags = random.permutation(len(grid)) + 1
    places = (grid + random.uniform(-0.1, 0.1, grid.shape))[np.argsort(tags)]
    corner = [tags.reshape((side + 1,) * 3)[x:side + x, y:side + y, z:side + z].ravel()
              for z in (0, 1) for y in (0, 1) for x in (0, 1)]
    cells = np.vstack([np.column_stack([corner[k] for k in cell]) for cell in TETRAHEDRA])
    with path.open("w") as file:
        file.write(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{len(grid)}\n")
        file.writelines(f"{k} {x!r} {y!r} {z!r}\n"
                        for k, (x, y, z) in enumerate(places.tolist(), 1))
        file.write(f"$EndNodes\n$Elements\n{len(cells)}\n")
        file.writelines(f"{k} 4 2 1 1 {a} {b} {c} {d}\n"
                        for k, (a, b, c, d) in enumerate(cells.tolist(), 1))
        file.write("$EndElements\n")


def files_of(bench: Bench, side: int) -> dict[str, Path]:
    """The same numbering in each format: `decompose` changes none."""
    files = {kind: bench.folder / f"block{side}.{kind}" for kind in ("msh", "inp", "bdf", "unv")}
    if not files["unv"].exists():
        write_block(files["msh"], side)
        for kind, target in (("inp", "calculix"), ("bdf", "nastran"), ("unv", "none")):
            bench.femgraph("decompose", files["msh"], "--parts", 1, "--target", target,
                           "-o", files[kind])
    return files


def run(bench: Bench) -> None:
    rows = []
    small: dict[str, tuple[float, float]] = {}
    for side in (5, 11) if bench.quick else (26, 56):
        elements = 6 * side ** 3
        files = files_of(bench, side)
        output = {kind: path.with_stem("renumbered") for kind, path in files.items()}
        runs = [{kind: bench.femgraph("renumber", path, "--method", "rcm", "--effort", "fast",
                                      "-o", output[kind]) for kind, path in files.items()}
                for _ in range(REPEATS)]
        seconds = {kind: min(each[kind]["wall"] for each in runs) for kind in files}
        for kind, path in files.items():
            peak = runs[0][kind]["peak_bytes"]
            each = (seconds[kind] / elements, peak / elements)
            first = small.setdefault(kind, each)
            rows.append([elements, kind, path.stat().st_size / 1e6, seconds[kind],
                         seconds[kind] / seconds["msh"], peak / 1e6, each[0] / first[0],
                         each[1] / first[1]])
            output[kind].unlink()
    print_table("Decks", ["elements", "format", "file, MB", "seconds", "against MSH", "memory, MB",
                          "growth of time an element", "growth of memory an element"], rows)
