"""Runs the femgraph program and Gmsh as a user would."""
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("FEMGRAPH_BUILD", ROOT / "build"))
PROGRAM = BUILD / "bin" / "femgraph"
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
