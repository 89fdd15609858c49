"""Orderings beside SciPy's and Boost's: quality, time, memory, and the solver's time after them."""
import functools
import itertools
import tempfile
import time
from collections import deque
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import gmsh
import numpy as np
import scipy.linalg
import scipy.sparse as sp
from numpy.typing import NDArray
from scipy.sparse import csgraph

from common import SAMPLES, Bench, geometric_mean, measure, print_table

Indices = NDArray[np.int64]
EFFORTS = ("fast", "normal", "best")
OBJECTIVES = {"profile": "profile", "bandwidth": "bandwidth", "frontwidth": "rms_frontwidth"}

MODELS = {
    "bricks": """DefineConstant[n = 10]; Point(1) = {0, 0, 0};
        Extrude {3, 0, 0} { Point{1}; Layers{3 * n}; }
        Extrude {0, 2, 0} { Curve{1}; Layers{2 * n}; Recombine; }
        Extrude {0, 0, 1} { Surface{5}; Layers{n}; Recombine; }""",
    "shell": """SetFactory("OpenCASCADE"); DefineConstant[h = 1];
        Torus(1) = {0, 0, 0, 30, 8}; Cylinder(2) = {30, 0, -40, 0, 0, 70, 5};
        BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
        Delete { Volume{3}; } Mesh.MeshSizeMax = h;""",
    "cube": """SetFactory("OpenCASCADE"); DefineConstant[h = 0.1]; Box(1) = {0, 0, 0, 1, 1, 1};
        Mesh.MeshSizeMax = h; Mesh.Algorithm3D = 10;""",
    "flange": f'Include "{SAMPLES / "flange.geo"}"; Mesh.Algorithm3D = 10;',
    "plate": f'Include "{SAMPLES / "plate.geo"}";'}


@dataclass
class Problem:
    """A mesh's pattern, and the nodes of its top-dimension elements, a row for each."""
    path: Path
    pattern: Any
    elements: Any
    xyz: NDArray[np.float64]

    def figures(self, order: Indices) -> dict[str, float]:
        """The elements follow their lowest node, then their highest."""
        rank = np.argsort(order)
        widths = rank - ends(self.pattern, rank)[0]
        low, high = ends(self.elements, rank)
        by_node = self.elements.T.tocsr()
        opens, closes = ends(by_node[np.diff(by_node.indptr) > 0],
                             np.argsort(np.lexsort((high, low))))
        steps = len(low)
        front = np.cumsum(np.bincount(opens, minlength=steps + 1)
                          - np.bincount(closes + 1, minlength=steps + 1))[:steps]
        return {"profile": float(np.sum(widths + 1)), "bandwidth": float(widths.max()),
                "rms_frontwidth": float(np.sqrt(np.mean(np.square(front, dtype=float))))}


def ends(rows: Any, rank: Indices) -> tuple[Indices, Indices]:
    """The least and the greatest rank in each row."""
    ranks, starts = rank[rows.indices], rows.indptr[:-1]
    return np.minimum.reduceat(ranks, starts), np.maximum.reduceat(ranks, starts)


def read(path: Path) -> Problem:
    gmsh.initialize(readConfigFiles=False)
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(path))
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    tags, xyz = np.sort(tags), xyz.reshape(-1, 3)[np.argsort(tags)]
    blocks: dict[int, list[Any]] = {}
    for dimension in range(4):
        for elements, nodes in zip(*gmsh.model.mesh.getElements(dimension)[1:]):
            starts = np.arange(0, len(nodes) + 1, len(nodes) // len(elements))
            blocks.setdefault(dimension, []).append(sp.csr_matrix(
                (np.ones(len(nodes), np.float32), np.searchsorted(tags, nodes), starts),
                shape=(len(elements), len(tags))))
    gmsh.finalize()
    every = sp.vstack([block for same in blocks.values() for block in same], "csr")
    pattern = (every.T @ every + sp.identity(len(tags), np.float32)).tocsr()
    return Problem(path, pattern, sp.vstack(blocks[max(blocks)], "csr"), xyz)


def run_peer(bench: Bench, task: str, pattern: Any) -> tuple[float, Indices]:
    pattern.sort_indices()
    with tempfile.NamedTemporaryFile() as file:
        np.hstack([pattern.shape[0], pattern.indptr, pattern.indices]).astype(np.int32).tofile(file)
        file.flush()
        words = measure(bench.peer("bench_order"), task, file.name).output.split()
    return float(words[0]), np.array(words[1:], dtype=np.int64)


def boost(bench: Bench, method: str, pattern: Any) -> tuple[float, Indices]:
    """Its seconds and its order, a component at a time."""
    count, labels = csgraph.connected_components(pattern)
    total, orders = 0.0, []
    for nodes in (np.flatnonzero(labels == label) for label in range(count)):
        if len(nodes) > 2:
            spent, order = run_peer(bench, method, pattern[nodes][:, nodes])
            total, nodes = total + spent, nodes[order]
        orders.append(nodes)
    return total, np.concatenate(orders)


def peer_orders(bench: Bench, pattern: Any) -> dict[str, Indices]:
    return {"SciPy RCM": csgraph.reverse_cuthill_mckee(pattern, symmetric_mode=True),
            "Boost RCM": boost(bench, "rcm", pattern)[1],
            "Boost Sloan": boost(bench, "sloan", pattern)[1]}


def renumber(bench: Bench, path: Path, objective: str, effort: str) -> dict[str, Any]:
    return bench.femgraph("renumber", path, "--objective", objective, "--effort", effort)


def seconds(run: dict[str, Any]) -> float:
    return float(run["seconds"]["order"])


def quality(bench: Bench, problems: list[Problem]) -> None:
    trials = [(objective, effort) for objective in ("profile", "bandwidth") for effort in EFFORTS]
    trials.append(("frontwidth", "normal"))
    rows = []
    for problem in problems:
        peers = [problem.figures(order) for order in peer_orders(bench, problem.pattern).values()]
        ratios = [renumber(bench, problem.path, objective, effort)["after"][OBJECTIVES[objective]]
                  / max(min(peer[OBJECTIVES[objective]] for peer in peers), 1)
                  for objective, effort in trials]
        fill = [bench.femgraph("renumber", problem.path, "--objective", "fill", "--method", method)
                ["after"]["factor_nonzeros"] for method in ("auto", "metis", "amd")]
        rows.append([problem.path.stem, problem.pattern.shape[0], *ratios, fill[0] / min(fill[1:])])
    means = [geometric_mean(column) for column in list(zip(*rows))[2:]]
    print_table("Quality over the best peer's", ["mesh", "nodes", *map(" ".join, trials), "fill"],
                [*rows, ["geometric mean", "", *means]])


def speed_row(bench: Bench, path: Path) -> list[object]:
    problem = read(path)
    rcm = min(boost(bench, "rcm", problem.pattern)[0] for _ in range(3))
    sloan = problem.figures(boost(bench, "sloan", problem.pattern)[1])["profile"]
    runs = [min((renumber(bench, path, objective, effort)
                 for _ in range(1 if effort == "best" else 3)), key=seconds)
            for objective, effort in [*(("profile", effort) for effort in EFFORTS),
                                      ("bandwidth", "normal"), ("locality", "normal")]]
    alone = bench.femgraph("renumber", path, "--threads", 1)
    return [path.stem, problem.pattern.shape[0], bench.meshing_seconds(path), rcm,
            *(seconds(run) / rcm for run in runs),
            *(run["after"]["profile"] / sloan for run in runs[:2]),
            "yes" if alone["after"] == runs[1]["after"] else "NO"]


def hilbert_order(points: NDArray[np.float64]) -> Indices:
    """Along a Hilbert curve through their bounding cube, by Hamilton's recurrence (2006)."""
    bits, points = 16, (points - points.min(axis=0))[:, np.ptp(points, axis=0) > 0]
    grid, axes = (points / points.max() * (2**bits - 1)).astype(np.int64), points.shape[1]
    gray = np.arange(2**axes) ^ np.arange(2**axes) >> 1
    entries = np.append(0, gray[np.arange(2**axes - 1) // 2 * 2])
    turns = np.array([0] + [((k + k % 2) & -(k + k % 2)).bit_length() - 1
                            for k in range(1, 2**axes)]) % axes

    def rotated(corner: Indices, by: Indices) -> Indices:
        return np.asarray((corner >> by | corner << axes - by) % 2**axes)

    key, entry, turn = np.zeros((3, len(grid)), np.int64)
    for bit in reversed(range(bits)):
        corner = (grid >> bit & 1) @ 2**np.arange(axes)
        step = np.argsort(gray)[rotated(corner ^ entry, (turn + 1) % axes)]
        entry = entry ^ rotated(entries[step], -(turn + 1) % axes)
        key, turn = key << axes | step, (turn + turns[step] + 1) % axes
    return np.argsort(key, kind="stable")


def misses(problem: Problem, nodes: Indices, elements: Indices, lines: int) -> list[int]:
    """Of an element loop and of a product, as in docs/stats.md, but in a cache of any size."""
    rows = problem.pattern[nodes][:, nodes].sorted_indices().indices
    counts = []
    for trace in np.argsort(nodes)[problem.elements[elements].indices] // 2, rows // 8:
        cache = functools.lru_cache(lines)(int)
        deque(map(cache, trace.tolist()), 0)
        counts.append(cache.cache_info().misses)
    return counts


def cell_band_by_rcm(problem: Problem) -> int:
    """SciPy's RCM on the associate graph of simplices."""
    cells = np.sort(problem.elements.indices.reshape(problem.elements.shape[0], -1))
    facets = np.concatenate([cells[:, corners] for corners in itertools.combinations(
        range(cells.shape[1]), cells.shape[1] - 1)])
    order = np.lexsort(facets.T)
    shared = np.flatnonzero((facets[order[1:]] == facets[order[:-1]]).all(axis=1))
    one, other = order[shared] % len(cells), order[shared + 1] % len(cells)
    graph = sp.csr_matrix((np.ones(len(one)), (one, other)), shape=(len(cells),) * 2)
    rank = np.argsort(csgraph.reverse_cuthill_mckee(graph))
    return int(np.abs(rank[one] - rank[other]).max())


def loop_row(bench: Bench, path: Path) -> list[object]:
    problem = read(path)
    nodes = our_order(bench, path, "locality")
    low, high = ends(problem.elements, np.argsort(nodes))
    centres = problem.elements @ problem.xyz / np.diff(problem.elements.indptr)[:, None]
    curve = hilbert_order(problem.xyz), hilbert_order(centres)
    ratios = [ours / theirs for lines in (512, 64, 4096) for ours, theirs in zip(
        misses(problem, nodes, np.lexsort((high, low)), lines), misses(problem, *curve, lines))]
    band = renumber(bench, path, "cell-bandwidth", "normal")
    return [path.stem, len(nodes), *ratios,
            band["after"]["cell_bandwidth"] / cell_band_by_rcm(problem), seconds(band)]


def scale_row(bench: Bench, path: Path) -> list[object]:
    """Our memory is what the program needs beyond a Gmsh that only opens the mesh."""
    runs = [renumber(bench, path, "profile", effort) for effort in EFFORTS[:2]]
    nodes = runs[0]["after"]["nodes"]
    ours = runs[1]["peak_bytes"] - measure("gmsh", path, "-v", 1, "-parse_and_exit").peak_bytes
    return [path.stem, nodes, *(1e6 * seconds(run) / nodes for run in runs),
            ours // nodes]


def our_order(bench: Bench, path: Path, objective: str) -> Indices:
    with tempfile.NamedTemporaryFile("r") as file:
        bench.femgraph("renumber", path, "--objective", objective, "--permutation", file.name)
        rows = [line.split() for line in Path(file.name).read_text().splitlines()]
    return np.argsort(np.argsort([int(row[1]) for row in rows if row[0] == "node"]))


def band_seconds(pattern: Any) -> float:
    """LAPACK's band Cholesky of the Laplacian plus the identity."""
    lower = sp.tril(pattern, format="coo")
    band = np.zeros((np.max(lower.row - lower.col) + 1, pattern.shape[0]), order="F")
    band[lower.row - lower.col, lower.col] = -1
    band[0] = np.diff(pattern.indptr)
    began = time.perf_counter()
    scipy.linalg.cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
    return time.perf_counter() - began


def solver_rows(bench: Bench, path: Path) -> list[list[object]]:
    pattern = read(path).pattern
    peers = peer_orders(bench, pattern)
    rows: list[list[object]] = []
    for solver, objective in ("skyline", "profile"), ("band", "bandwidth"):
        moved = [pattern[order][:, order]
                 for order in [*peers.values(), our_order(bench, path, objective)]]
        rows.append([path.stem, solver, *(
            run_peer(bench, solver, each)[0] if solver == "skyline" else band_seconds(each)
            for each in moved)])
    return rows


def plot(path: Path, names: list[str], rows: list[list[Any]]) -> None:
    """Bars of each row's times, as shares of its fastest peer's, cut off at twice that."""
    colours = ["#c8c8c8", "#989898", "#686868", "#1f77b4"]
    shapes = [f'<rect x="{220 + 110 * k}" y="30" width="12" height="12" fill="{colour}"/>'
              f'<text x="{236 + 110 * k}" y="41">{name}</text>'
              for k, (name, colour) in enumerate(zip(names, colours))]
    for row, (mesh, solver, *times) in enumerate(rows):
        shapes.append(f'<text x="210" y="{84 + 64 * row}" text-anchor="end">'
                      f'{mesh}, {solver}</text>')
        for k, (spent, colour) in enumerate(zip(times, colours)):
            width, top = round(190 * min(spent / min(times[:-1]), 2)), 54 + 64 * row + 13 * k
            shapes.append(f'<rect x="220" y="{top}" width="{width}" height="12" fill="{colour}"/>'
                          f'<text x="{224 + width}" y="{top + 11}">{spent:.2f} s</text>')
    path.write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="660" height="{54 + 64 * len(rows)}" '
        'font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="white"/>\n'
        '<text x="220" y="18" font-weight="bold">Time of a Cholesky factorisation</text>\n'
        + "\n".join(shapes) + "\n</svg>\n")


def run(bench: Bench) -> None:
    def mesh(name: str, order: int = 1, **numbers: float) -> Path:
        script = bench.folder / f"order-{name}.geo"
        script.write_text(MODELS[name] + "\n")
        return bench.mesh(script, order, **numbers)

    small = [mesh("plate", h=1.4), mesh("flange", h=3.5), mesh("shell", h=1.4), mesh("bricks", n=9),
             mesh("plate", 2, h=2.5, quads=1), mesh("flange", 2, h=7)]
    quality(bench, [read(path) for path in (small[:1] if bench.quick else small) + bench.meshes])

    solved = small[:1] if bench.quick else [mesh("plate", h=0.5), mesh("flange", h=2),
                                            mesh("shell", h=0.6)]
    rows = [row for path in solved for row in solver_rows(bench, path)]
    names = ["SciPy RCM", "Boost RCM", "Boost Sloan", "femgraph"]
    print_table("Seconds to factorise", ["mesh", "solver", *names], rows)
    plot(bench.folder / "order.svg", names, rows)

    large = small[:1] if bench.quick else [mesh("plate", h=0.36), mesh("flange", h=1.08),
                                           mesh("shell", h=0.36), mesh("bricks", n=26)]
    print_table("Ordering time over Boost RCM's, and profile over Boost Sloan's",
                ["mesh", "nodes", "meshing s", "Boost RCM s", *EFFORTS, "bandwidth normal",
                 "locality", "profile fast", "profile normal", "same on one thread"],
                (speed_row(bench, path) for path in large))
    print_table("Cache misses over a Hilbert curve's, and cell bandwidth over RCM's",
                ["mesh", "nodes", "element", "row", "element, 64 lines", "row, 64",
                 "element, 4096", "row, 4096", "cell band", "its seconds"],
                (loop_row(bench, path)
                 for path in (large if bench.quick else [*large[:3], mesh("cube", h=0.019)])))

    scaled = large if bench.quick else [large[0], mesh("plate", h=0.114), large[1],
                                        mesh("flange", h=0.52), large[3], mesh("bricks", n=55)]
    print_table("Growth", ["mesh", "nodes", "fast µs/node", "normal µs/node", "bytes/node"],
                (scale_row(bench, path) for path in scaled))
