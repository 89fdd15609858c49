"""The time of each graph against its size, on a mesh and on one several times larger."""
from common import SAMPLES, Bench, print_table

GRAPHS = ("clique", "skeleton", "star", "wheel", "partially-triangulated", "triangulated",
          "associate", "incidence", "representative", "complete-representative", "k-total")


def run(bench: Bench) -> None:
    sizes = (9, 6) if bench.quick else (3, 1.5)
    meshes = [bench.mesh(SAMPLES / "flange.geo", h=size) for size in sizes]
    rows = []
    for graph in GRAPHS:
        row: list[object] = [graph]
        for mesh in meshes:
            reports = [bench.femgraph("graph", mesh, "--graph", graph) for _ in range(3)]
            row += [reports[0]["edges"], 1e3 * min(one["seconds"]["graph"] for one in reports)]
        rows.append(row)
    print_table("Building the graphs of a mesh of tetrahedra",
                ["graph", *(name for size in sizes for name in (f"edges, h = {size}", "ms"))], rows)
