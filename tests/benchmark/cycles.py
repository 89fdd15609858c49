"""cycles against igraph's minimum cycle basis, and how cycles and rigidity grow with size."""
from pathlib import Path
from typing import Iterator

import numpy as np
from numpy.typing import NDArray

from common import Bench, measure, print_table

Shape = tuple[int, ...]
METHODS = ("horton", "turnback", "improved-turnback", "admissible")
MOST_UNLIMITED = 5000  # members; igraph's memory grows with joints times members


def lattice(shape: Shape, braced: bool = False) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """The joints and members of a plane or space grid. Braces cross the first two axes."""
    joint = np.arange(np.prod(shape)).reshape(shape)
    pairs = [(np.delete(joint, -1, axis), np.delete(joint, 0, axis)) for axis in range(len(shape))]
    if braced:
        pairs.append((joint[:-1, :-1], joint[1:, 1:]))
    xyz = np.zeros((joint.size, 3))
    xyz[:, :len(shape)] = np.indices(shape).reshape(len(shape), -1).T
    return xyz, np.concatenate([np.c_[first.ravel(), second.ravel()] for first, second in pairs])


def lattice_mesh(bench: Bench, shape: Shape, braced: bool = False) -> Path:
    """As binary MSH 2.2."""
    path = bench.folder / f"lattice-{'x'.join(map(str, shape))}{'-braced' * braced}.msh"
    if not path.exists():
        xyz, ends = lattice(shape, braced)
        nodes = np.zeros(len(xyz), [("tag", "i4"), ("xyz", "f8", 3)])
        nodes["tag"], nodes["xyz"] = np.arange(len(xyz)) + 1, xyz
        lines = np.c_[np.arange(len(ends)), np.zeros((len(ends), 2)), ends] + 1
        path.write_bytes(b"$MeshFormat\n2.2 1 8\n%b\n$EndMeshFormat\n$Nodes\n%d\n%b\n$EndNodes\n"
                         b"$Elements\n%d\n%b\n$EndElements\n" % (
                             np.int32(1).tobytes(), len(xyz), nodes.tobytes(), len(ends),
                             np.r_[1, len(ends), 2, lines.ravel()].astype("i4").tobytes()))
    return path


def against_igraph(bench: Bench, shapes: list[Shape]) -> Iterator[list[object]]:
    """With a cutoff of 2, igraph looks at no cycle longer than 5, which suffices on a lattice."""
    igraph, edges = bench.peer("bench_igraph"), bench.folder / "lattice.edges"
    for shape in shapes:
        ours = bench.femgraph("cycles", lattice_mesh(bench, shape))
        np.savetxt(edges, lattice(shape)[1], "%d")
        row = [" × ".join(map(str, shape)), ours["members"], ours["total_length"],
               ours["seconds"]["basis"]]
        for cutoff in (-1, 2):
            if cutoff < 0 and ours["members"] > MOST_UNLIMITED:
                row += ["not run", ""]
                continue
            length, seconds = map(float, measure(igraph, edges, cutoff).output.split())
            if length != ours["total_length"]:
                raise ValueError(f"igraph finds the length {length} for {shape}")
            row += [seconds, seconds / ours["seconds"]["basis"]]
        yield row


def by_size(bench: Bench, shapes: list[Shape]) -> Iterator[list[object]]:
    for shape in shapes:
        reports = [bench.femgraph("cycles", lattice_mesh(bench, shape), "--method", method)
                   for method in METHODS]
        members, least = reports[0]["members"], reports[0]["total_length"]
        yield [" × ".join(map(str, shape)), members,
               *(1e6 * report["seconds"]["basis"] / members for report in reports),
               max(report["total_length"] for report in reports) / least]


def by_objective(bench: Bench, shapes: list[Shape]) -> Iterator[list[object]]:
    for shape in shapes:
        mesh = lattice_mesh(bench, shape)
        reports = [bench.femgraph("cycles", mesh, *flags) for flags in (
            ["--method", "horton"], ["--method", "spectral"], ["--method", "incidence"],
            ["--objective", "overlap"])]
        yield [" × ".join(map(str, shape)), *(report["adjacency_nonzeros"] for report in reports),
               reports[-1]["seconds"]["basis"]]


def statics(bench: Bench, side: int) -> Iterator[list[object]]:
    for structure, shape in (("frame", (side,) * 3), ("truss", (6 * side,) * 2)):
        arguments = lattice_mesh(bench, shape, structure == "truss"), "--structure", structure
        rigidity, basis = (bench.femgraph(name, *arguments) for name in ("rigidity", "nullbasis"))
        yield [structure, rigidity["elements"], rigidity["wall"], basis["vectors"],
               basis["nonzeros"] / basis["vectors"], basis["seconds"]["basis"]]


def run(bench: Bench) -> None:
    small: list[Shape] = [(23, 23), (8, 8, 8)]
    medium: list[Shape] = [(50, 50), (12, 12, 12), (100, 100), (19, 19, 19)]
    large: list[Shape] = [(71, 71), (224, 224), (708, 708), (15,) * 3, (33,) * 3, (70,) * 3]
    print_table("The exact basis against igraph's, in seconds",
                ["joints", "members", "length", "femgraph", "igraph", "ratio", "with a cutoff",
                 "ratio"], against_igraph(bench, small if bench.quick else small + medium))
    print_table("Microseconds a member", ["joints", "members", *METHODS, "worst length over least"],
                by_size(bench, small if bench.quick else large))
    print_table("Nonzeros of CCᵀ", ["joints", "horton", "spectral", "incidence", "overlap",
                                    "its seconds"],
                by_objective(bench, [(4, 4, 2)] if bench.quick else [(4, 4, 2), (10, 10, 10)]))
    print_table("Rigidity and null bases",
                ["structure", "members", "rigidity, whole run, s", "vectors", "nonzeros a vector",
                 "basis, s"], statics(bench, 4 if bench.quick else 32))
