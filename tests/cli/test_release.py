"""All that release 1.0 offered to scripts is still there.

Each line of release_1_0.txt is a subject, a colon, and its words. Run as a program, this file
prints those of the tree that it lies in.
"""
import re
import subprocess
import tempfile
import textwrap
from pathlib import Path

from harness import BUILD, SAMPLES, in_python, make_mesh, report, run

HELD = ["--structure", "truss", "--supports", "pin: x y; roller: y"]
RUNS = {
    "stats": [["plate"]],
    "graph": [["plate"]],
    "renumber": [["plate"]],
    "decompose": [["plate", "--objective", "profile"]],
    "nullbasis": [["plate", "--condition"], ["bridge", *HELD]],
    "rigidity": [["bridge", *HELD, "--expansion", "group"], ["bridge", "--structure", "truss"]],
    "cycles": [["bridge"], ["bridge", "--cutsets"]],
    "solve": [["plate", "--materials", "*: E=1 nu=0.3 rho=1", "--supports", "left: x y",
               "--loads", "right: fx=1", "--modes", "1", "--parts", "2"],
              ["bridge", "--materials", "*: E=1 A=1 I=1", "--supports", "pin: fixed",
               "--loads", "deck: fy=1", "--method", "diacoptic"]],
}
IN_GMSH = """
    import inspect
    for name in femgraph.__all__:
        if inspect.isfunction(getattr(femgraph, name)):
            print("python", name + ":", "()", *(getattr(femgraph, name).__kwdefaults__ or ()))
    print("python Result:", *femgraph.Result.__annotations__)
    femgraph.load_plugins()
    gmsh.plugin.run("FemgraphMenu")
    gmsh.open("plate.msh")
    gmsh.plugin.run("Renumber")
    for path in gmsh.onelab.getNames("femgraph/[A-Z]"):
        folder, _, name = path.rpartition("/")
        numbers, texts = gmsh.onelab.getNumber(path), gmsh.onelab.getString(path)
        is_option = not folder.endswith(("/Report", "/Display")) and name != "0Run"
        print(f"onelab {folder}: {name}" + f"={[*numbers, *texts][0]}" * is_option)
        if is_option:
            setter = gmsh.plugin.setString if len(texts) else gmsh.plugin.setNumber
            setter(folder.split("/")[1], name, [*numbers, *texts][0])
"""


def keys_of(value, path=""):
    if isinstance(value, list):
        return {path}.union(*(keys_of(each, path) for each in value))
    if isinstance(value, dict):
        return set().union(*(keys_of(each, f"{path}.{key}") for key, each in value.items()))
    return {path}


def offered(folder):
    """Lines as those of the list, in which a subject may come more than once."""
    meshes = {name: make_mesh(folder / f"{name}.msh", f'Include "{SAMPLES}/{name}.geo";\n')
              for name in ("plate", "bridge")}
    for command, runs in RUNS.items():
        text = run(command, "--help").stdout.split("\nExample")[0]
        for entry in re.split(r"\n  (?=-)", text)[1:]:
            entry = " ".join(entry.split())
            flag = re.search(r"--[a-z-]+", entry)[0]
            default = re.search(r"([\w-]+) \(default\)|\(default (\S+)\)", entry)
            yield f"flags {command}: {flag}" + (f"={default[1] or default[2]}" if default else "")
            choices = entry.partition("One of: ")[2].replace(" (default)", "").replace(",", "")
            if choices:
                yield f"choices {'any' if flag == '--format' else command} {flag}: {choices}"
        for mesh, *flags in runs:
            keys = keys_of(report(command, meshes[mesh], *flags))
            yield f"json {command}: {' '.join(key[1:] for key in keys)}"
    names = subprocess.check_output(["nm", "-D", "--defined-only", BUILD / "lib/libfemgraph.so"])
    yield "functions: " + " ".join(re.findall(r" (fg_\w+)", names.decode()))
    for name in re.findall(r'Name "(femgraph/\w+)/(\w+)"', run("describe", "menu").stdout):
        yield "program menu {}: {}".format(*name)
    yield from in_python(folder, IN_GMSH).splitlines()


def gather(lines):
    subjects = {}
    for line in lines:
        subject, _, words = line.partition(":")
        subjects.setdefault(subject, set()).update(words.split())
    return subjects


def test_nothing_is_gone(tmp_path):
    listed = Path(__file__).with_name("release_1_0.txt").read_text().replace("\n  ", " ")
    promised, now = gather(listed.splitlines()), gather(offered(tmp_path))
    gone = {subject: words - now.get(subject, set()) for subject, words in promised.items()}
    assert len(promised) > 50 and {subject: words for subject, words in gone.items() if words} == {}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for subject, words in sorted(gather(offered(Path(scratch))).items()):
            print(textwrap.fill(f"{subject}: {' '.join(sorted(words))}", 100,
                                subsequent_indent="  ", break_on_hyphens=False))
