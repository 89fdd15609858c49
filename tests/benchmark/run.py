"""Runs the benchmarks, each beside its peers, and prints their tables as Markdown."""
import argparse
import importlib
from pathlib import Path

from common import ROOT, Bench


def main() -> None:
    known = sorted(path.stem for path in Path(__file__).parent.glob("*.py")
                   if "\ndef run(bench" in path.read_text(encoding="utf-8"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subjects", nargs="*", help=f"of {', '.join(known)}; by default all")
    parser.add_argument("--meshes", type=Path, help="a folder of meshes of your own to add")
    parser.add_argument("--quick", action="store_true", help="use small sizes only")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build folder")
    parser.add_argument("--folder", type=Path, help="where meshes are kept: BUILD/benchmark")
    given = parser.parse_args()
    for subject in set(given.subjects) - set(known):
        parser.error(f"no benchmark {subject}; there are: {', '.join(known)}")
    if given.meshes and not given.meshes.is_dir():
        parser.error(f"{given.meshes} is not a folder")

    folder = (given.folder or given.build / "benchmark").resolve()
    folder.mkdir(parents=True, exist_ok=True)
    own = sorted(given.meshes.resolve().glob("*.[mM][sS][hH]")) if given.meshes else []
    for subject in given.subjects or known:
        importlib.import_module(subject).run(Bench(given.build.resolve(), folder, own, given.quick))


if __name__ == "__main__":
    main()
