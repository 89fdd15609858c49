"""decompose against METIS's mpmetis: interface nodes, imbalance and time."""
import re
from collections import Counter
from pathlib import Path
from typing import Iterator

import gmsh

from common import SAMPLES, Bench, geometric_mean, measure, print_table

PARTS = (2, 5, 16, 32)
METHODS = ("auto", "metis", "growth", "genre", "levels", "spectral", "sequential", "weighted",
           "trisection", "mixed", "ritz", "greedy", "nodes", "nodes-simplified", "cover")
Elements = list[list[int]]


def top_elements(mesh: Path) -> tuple[int, Elements]:
    """The highest dimension, and its elements by ascending tag, with their nodes ranked from 1."""
    gmsh.initialize([], False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(mesh))
        dimension = max(d for d in range(4) if len(gmsh.model.mesh.getElementTypes(d)))
        rank = {tag: k for k, tag in enumerate(sorted(gmsh.model.mesh.getNodes()[0].tolist()), 1)}
        by_tag: dict[int, list[int]] = {}
        for _, tags, nodes in zip(*gmsh.model.mesh.getElements(dimension)):
            by_tag.update(zip(tags.tolist(), nodes.reshape(len(tags), -1).tolist()))
        return dimension, [[rank[node] for node in by_tag[tag]] for tag in sorted(by_tag)]
    finally:
        gmsh.finalize()


def run_mpmetis(folder: Path, dimension: int, elements: Elements, parts: int) -> tuple[int, float]:
    """Its interface nodes, and its own time without reading and writing: the best of three."""
    path = folder / "mpmetis.mesh"
    path.write_text("\n".join([str(len(elements)), *(" ".join(map(str, e)) for e in elements), ""]))
    seconds = min(float(re.findall(rb"Partitioning:\s+([\d.]+)", measure(
        "mpmetis", f"-ncommon={dimension}", path, parts).output)[0]) for _ in range(3))
    part = Path(f"{path}.epart.{parts}").read_text().split()
    holders = Counter(node for node, _ in {(n, p) for e, p in zip(elements, part) for n in e})
    return sum(count > 1 for count in holders.values()), max(seconds, 0.001)  # it prints no less


def against_mpmetis(bench: Bench, meshes: list[Path]) -> Iterator[list[object]]:
    every: list[tuple[float, float]] = []
    for mesh in meshes:
        dimension, elements = top_elements(mesh)
        if len(elements) < 10 * max(PARTS):
            continue
        ratios, reports = [], []
        for parts in PARTS:
            nodes, seconds = run_mpmetis(bench.folder, dimension, elements, parts)
            ours = min((bench.femgraph("decompose", mesh, "--parts", parts, "--threads", 1)
                        for _ in range(2)), key=lambda one: float(one["seconds"]["decompose"]))
            ratios.append((max(ours["interface_nodes"], 1) / max(nodes, 1),
                           ours["seconds"]["decompose"] / seconds))
            reports.append(ours)
        every += ratios
        yield [mesh.stem, len(elements), *(f"{nodes:.2f}" for nodes, _ in ratios),
               f"{max(report['imbalance'] for report in reports):.1%}",
               sum(report["disconnected_parts"] for report in reports),
               " ".join(f"{time:.1f}" for _, time in ratios)]
    nodes_mean, time_mean = map(geometric_mean, zip(*every))
    yield ["geometric mean", "", f"{nodes_mean:.3f} over all", "", "", "", "", "", time_mean]


def by_method(bench: Bench, meshes: list[Path]) -> Iterator[list[object]]:
    for method in METHODS:
        reports = [bench.femgraph("decompose", mesh, "--parts", 16, "--method", method,
                                  "--threads", 1) for mesh in meshes]
        yield [method, *(cell for report in reports
                         for cell in (report["interface_nodes"], report["seconds"]["decompose"]))]


def run(bench: Bench) -> None:
    flange, plate = SAMPLES / "flange.geo", SAMPLES / "plate.geo"
    meshes = [bench.mesh(flange, h=6), bench.mesh(plate, h=2)]
    if not bench.quick:
        meshes = [bench.mesh(flange, h=3), bench.mesh(plate, h=1), bench.mesh(flange, order=2, h=6),
                  bench.mesh(plate, h=1, quads=1), bench.mesh(flange, h=1.5),
                  bench.mesh(plate, h=0.3)]
    print_table("Interface nodes and time of decompose, as ratios to mpmetis",
                ["mesh", "elements", *(f"{parts} parts" for parts in PARTS), "imbalance",
                 "disconnected parts", "time"], against_mpmetis(bench, meshes + bench.meshes))
    print_table("Interface nodes of each method, for 16 parts",
                ["method", meshes[0].stem, "seconds", meshes[1].stem, "seconds"],
                by_method(bench, meshes[:2]))
