"""`pip install` from a git URL, with no network."""
import os
import shutil
import subprocess
import sys

import pytest

from harness import ROOT, SAMPLES, make_mesh
from portrait import bandwidth_of

sys.path.insert(0, str(ROOT / "cmake"))
from wheel_backend import build_sdist  # noqa: E402


@pytest.mark.skipif("FEMGRAPH_ASAN" in os.environ, reason="it makes a build of its own")
def test_it_installs_the_module_and_the_program(tmp_path):
    def call(*command, **variables):
        environment = {name: value for name, value in os.environ.items() if "FEMGRAPH" not in name}
        done = subprocess.run(list(map(str, command)), cwd=tmp_path, capture_output=True, text=True,
                              env=dict(environment, **variables))
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    shutil.unpack_archive(tmp_path / build_sdist(tmp_path), tmp_path / "source")
    source, site = next((tmp_path / "source").iterdir()), tmp_path / "site"
    git = ["git", "-C", source, "-c", "user.name=A", "-c", "user.email=a@example.org"]
    for words in ("init", "add .", "commit -m All"):
        call(*git, *words.split())
    call(sys.executable, "-m", "pip", "--isolated", "install", "--no-index", "--no-deps",
         "--no-cache-dir", "--target", site, f"git+file://{source}",
         CMAKE_ARGS="-G Ninja -DCMAKE_BUILD_TYPE=None")
    shutil.rmtree(source)

    plate = make_mesh(tmp_path / "plate.msh", f'Include "{SAMPLES}/plate.geo";\n')
    assert "without Gmsh" in call(site / "bin" / "femgraph", "--version")
    call(site / "bin" / "femgraph", "renumber", plate, "-o", "program.msh")
    call(sys.executable, "-c", "import femgraph, gmsh; gmsh.initialize(); gmsh.open('plate.msh');"
         "femgraph.renumber(output_file='module.msh');"
         "femgraph.renumber(output_file='module.inp', target='calculix')", PYTHONPATH=str(site))
    for name in ("program.msh", "module.msh"):
        assert bandwidth_of(tmp_path / name) < bandwidth_of(plate) / 3
    assert "*ELEMENT" in (tmp_path / "module.inp").read_text().upper()
