"""Null bases and rigidity of space trusses: real coordinates, and growth with size."""
from itertools import product
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from scipy.spatial import Delaunay

from common import Bench, print_table

Truss = tuple[Any, Any, Any]  # the joints, the ends of the bars, and the joints of the group "s"


def turned(points: Any) -> Any:
    """About z, so that rounding disturbs every line and plane."""
    cosine, sine = np.cos(0.6), np.sin(0.6)
    return points @ np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]])


def delaunay(bars: int) -> Truss:
    """The edges of the tetrahedra of random points in a cube, which stands on its lowest."""
    count = round(bars / 7.6)
    points = np.random.default_rng(1).random((count, 3)) * count ** (1 / 3) * 2
    cells = Delaunay(points).simplices
    ends = np.vstack([cells[:, [i, j]] for i in range(4) for j in range(i)])
    return points, np.unique(np.sort(ends), axis=0), np.flatnonzero(points[:, 2] < 1)


def bridge(bars: int) -> Truss:
    """That lattice, on two opposite faces."""
    points, ends, _ = delaunay(bars)
    x = points[:, 0]
    return points, ends, np.flatnonzero((x < 1) | (x > x.max() - 1))


def propped(bars: int) -> Truss:
    """That lattice, on its twelve lowest joints."""
    points, ends, _ = delaunay(bars)
    return points, ends, np.argsort(points[:, 2])[:12]


def tower(bars: int) -> Truss:
    """Four tapering legs, with both diagonals in every face."""
    storeys = bars // 16
    corners = np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
    points = [[*(corner * (2 - level / storeys)), 3 * level]
              for level in range(storeys + 1) for corner in corners]
    ends = [(4 * level + k, 4 * (level + 1) + (k + step) % 4)
            for level in range(storeys) for k in range(4) for step in (0, 1, 3)]
    ends += [(4 * level + k, 4 * level + (k + 1) % 4)
             for level in range(1, storeys + 1) for k in range(4)]
    return turned(np.array(points)), np.array(ends), np.arange(4)


def braced(bars: int, every: int = 1) -> Truss:
    """The tower, with a diagonal in plan at each level, or at every so many."""
    points, ends, held = tower(round(bars * 16 / (16 + 1 / every)))
    first = np.arange(4, len(points), 4 * every)
    return points, np.vstack([ends, np.column_stack([first, first + 2])]), held


def fifths(bars: int) -> Truss:
    return braced(bars, 5)


def grid(bars: int, span: int = 0) -> Truss:
    """A double-layer grid, square on offset square, on its corners or on columns `span` apart."""
    n = round((bars / 8) ** 0.5)
    top = np.arange((n + 1) ** 2).reshape(n + 1, n + 1)
    low = top.size + np.arange(n * n).reshape(n, n)
    points = [[2 * i, 2 * j, 1.5] for i in range(n + 1) for j in range(n + 1)]
    points += [[2 * i + 1, 2 * j + 1, 0] for i in range(n) for j in range(n)]
    pairs = [pair for at in (top, low) for pair in ((at[1:], at[:-1]), (at[:, 1:], at[:, :-1]))]
    pairs += [(low, top[i:n + i, j:n + j]) for i in (0, 1) for j in (0, 1)]
    ends = np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])
    return turned(np.array(points)), ends, top[::span or n, ::span or n].ravel()


def roof(bars: int) -> Truss:
    return grid(bars, 5)


ONLY_HELD = bridge, propped, roof  # when free, each is one of the others


def write(path: Path, truss: Truss, style: str) -> None:
    points, ends, held = truss
    lines = ["$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n0 2 \"s\"",
             f"$EndPhysicalNames\n$Nodes\n{len(points)}"]
    lines += [f"{k + 1} {x:{style}} {y:{style}} {z:{style}}" for k, (x, y, z) in enumerate(points)]
    elements = [f"1 2 1 1 {a + 1} {b + 1}" for a, b in ends.tolist()]
    elements += [f"15 2 2 1 {node + 1}" for node in held]
    lines += [f"$EndNodes\n$Elements\n{len(elements)}"]
    lines += [f"{k + 1} {element}" for k, element in enumerate(elements)]
    path.write_text("\n".join(lines) + "\n$EndElements\n")


def arguments(bench: Bench, shape: Any, bars: int, rounded: bool, held: bool) -> list[object]:
    path = bench.folder / f"{shape.__name__}-{bars}-{'mm' if rounded else 'exact'}.msh"
    if not path.exists():
        write(path, shape(bars), ".3f" if rounded else ".17g")
    return [path, "--structure", "truss", *(["--supports", "s: pinned"] if held else [])]


def qualities(bench: Bench) -> Iterator[list[object]]:
    solid = 1000 if bench.quick else 11000
    for shape, bars in ((tower, 640), (grid, 3200), (roof, 3200), (delaunay, solid),
                        (bridge, solid), (propped, solid)):
        for rounded, held in (False, True), (True, True), (True, False):
            if shape in ONLY_HELD and not held:
                continue
            report = bench.femgraph("nullbasis", *arguments(bench, shape, bars, rounded, held),
                                    "--condition")
            yield [shape.__name__, "mm" if rounded else "exact", "pinned" if held else "free",
                   report["forces"], report["vectors"], report["nonzeros"] / report["vectors"],
                   report["dense_vectors"], float(report["condition"])]


def times(bench: Bench, shapes: list[Any]) -> Iterator[list[object]]:
    sizes = (1000, 3000) if bench.quick else (10_000, 300_000)
    for shape, held in product(shapes, (False, True)):
        if shape in ONLY_HELD and not held:
            continue
        for command in "nullbasis", "rigidity":
            runs = [bench.femgraph(command, *arguments(bench, shape, bars, True, held))
                    for bars in sizes]
            each = [1e6 * found["wall"] / bars for found, bars in zip(runs, sizes)]
            large = runs[1]
            length = large["nonzeros"] / large["vectors"] if command == "nullbasis" else ""
            yield [shape.__name__, "pinned" if held else "free", command, *each, each[1] / each[0],
                   large["mechanisms"], length]


def run(bench: Bench) -> None:
    print_table("Bases", ["truss", "coordinates", "supports", "bars", "vectors",
                          "nonzeros a vector", "dense vectors", "condition"], qualities(bench))
    print_table("Microseconds a bar", ["truss", "supports", "command", "small", "large", "ratio",
                                       "mechanisms", "nonzeros a vector"],
                times(bench, [delaunay, bridge, propped, tower, braced, fifths]))
