"""Runs the femgraph program and Gmsh as a user would."""
import json
import os
import subprocess
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FEMGRAPH_BUILD", ROOT / "build"))
PROGRAM = BUILD / "bin" / "femgraph"
PLUGIN = BUILD / "lib" / "libfemgraph_gmsh.so"
SAMPLES = ROOT / "samples"

# Gmsh leaks by design, so leaks are looked for in the unit tests alone.
os.environ["ASAN_OPTIONS"] = "detect_leaks=0:allocator_may_return_null=1:exitcode=99"
os.environ["UBSAN_OPTIONS"] = "exitcode=99"


def run(*arguments, status=0, **keywords):
    """Runs femgraph and checks its exit status."""
    done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True,
                          errors="replace", timeout=300, **keywords)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def report(*arguments, **keywords):
    """The JSON report of a run that succeeds."""
    return json.loads(run(*arguments, "--json", **keywords).stdout)


def failure(*arguments, status=1, **keywords):
    """The message of a run that fails."""
    return run(*arguments, status=status, **keywords).stderr


def make_mesh(path, script, *flags):
    """Meshes the text of a .geo script with Gmsh alone, and returns `path`."""
    geo = Path(path).with_suffix(".geo")
    geo.write_text(script, encoding="utf-8")
    subprocess.run(["gmsh", geo, "-3", "-o", path, *map(str, flags)], check=True,
                   capture_output=True)
    return path


def preloading(*libraries, **variables):
    """An environment that preloads these, after the sanitizer's library if there is one."""
    first = [os.environ["FEMGRAPH_ASAN"], "libstdc++.so.6"] if "FEMGRAPH_ASAN" in os.environ else []
    return dict(os.environ, LD_PRELOAD=":".join(map(str, [*first, *libraries])), **variables)


def in_gmsh(folder, script, status=0, preload=(PLUGIN,)):
    """Runs a script in the system's own gmsh, with the plugins, and returns all that it printed."""
    (folder / "script.geo").write_text(script + "\n", encoding="utf-8")
    done = subprocess.run(["gmsh", "script.geo", "-"], cwd=folder, env=preloading(*preload),
                          capture_output=True, text=True, errors="replace", timeout=300)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def in_python(folder, script):
    """Runs a script, which asserts for itself, after gmsh and femgraph are imported and started."""
    start = "import femgraph, gmsh; gmsh.initialize(); gmsh.option.setNumber('General.Terminal', 0)"
    paths = f"{ROOT / 'gmsh_scripts'}:{Path(__file__).parent}"
    environment = preloading(PYTHONPATH=paths, FEMGRAPH_LIBRARY_DIR=str(BUILD / "lib"))
    done = subprocess.run([sys.executable, "-c", f"{start}\n{textwrap.dedent(script)}"], cwd=folder,
                          env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr
