"""An installation, moved away from where it was made, and the Debian package."""
import os
import re
import subprocess
import sys

import pytest

from harness import BUILD, ROOT

pytestmark = pytest.mark.skipif("FEMGRAPH_ASAN" in os.environ, reason="not a build to install")


def output(*command, folder=None, **variables):
    done = subprocess.run(list(map(str, command)), cwd=folder, env=dict(os.environ, **variables),
                          capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    output("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_it_needs_nothing_from_the_checkout(prefix):
    for binary in [prefix / "bin" / "femgraph", *prefix.glob("lib*/**/libfemgraph*")]:
        assert str(ROOT) not in output("readelf", "-d", binary)
    plate = prefix / "share" / "femgraph" / "samples" / "plate.geo"
    assert "bandwidth" in output(prefix / "bin" / "femgraph", "renumber", plate)
    assert "--objective" in (prefix / "share/man/man1/femgraph.1").read_text().replace("\\-", "-")


def test_the_plugins_and_the_module_load(prefix, tmp_path):
    shared = prefix / "share" / "femgraph"
    script = tmp_path / "a.geo"
    script.write_text(f'Include "{shared}/samples/plate.geo";\nInclude "{shared}/menu.geo";\n'
                      "Mesh 2;\nPlugin(Renumber).Run;\n")
    plugin = str(next(prefix.glob("lib*/**/libfemgraph_gmsh.so")))
    assert "bandwidth" in output("gmsh", script, "-", LD_PRELOAD=plugin)
    program = ("import femgraph, gmsh; gmsh.initialize();"
               f"gmsh.open('{shared}/samples/bridge.geo');"
               "gmsh.model.mesh.generate(1); print('nodes', femgraph.stats().report['nodes'])")
    assert "nodes 16" in output(sys.executable, "-c", program, folder=tmp_path,
                                PYTHONPATH=str(prefix / "lib/python3/dist-packages"))


def test_the_c_sample_links_through_cmake_and_pkg_config(prefix, tmp_path):
    sample = prefix / "share" / "femgraph" / "samples" / "library"
    # Along a strip of 10 cells a cell spans 12 numbers; across it, 3.
    expected = "bandwidth 12 -> 3"
    output("cmake", "-S", sample, "-B", tmp_path, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    output("cmake", "--build", tmp_path)
    assert expected in output(tmp_path / "strip")
    folder = next(prefix.glob("lib*/**/pkgconfig"))
    flags = output("pkg-config", "--cflags", "--libs", "femgraph", PKG_CONFIG_PATH=str(folder))
    output("cc", "-std=c11", "-pedantic", sample / "strip.c", *flags.split(), "-o", tmp_path / "b")
    assert expected in output(tmp_path / "b", LD_LIBRARY_PATH=str(folder.parent))


def test_the_library_shows_only_its_header_and_knows_no_gmsh(prefix):
    library = next(prefix.glob("lib*/**/libfemgraph.so"))
    header = (prefix / "include" / "femgraph.h").read_text()
    names = re.findall(r" (\w+)$", output("nm", "-D", "--defined-only", library), re.M)
    assert "fg_renumber" in names and all(f"{name}(" in header for name in names)
    assert "gmsh" not in output("readelf", "-d", library)


def test_the_debian_package(tmp_path):
    output("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    package = next(tmp_path.glob("femgraph_*.deb"))
    assert "libgmsh" in output("dpkg-deb", "--field", package, "Depends")
    listed = output("dpkg-deb", "--contents", package)
    for path in ("usr/bin/femgraph", "usr/include/femgraph.h", "libfemgraph_gmsh.so", "femgraph.pc",
                 "usr/lib/python3/dist-packages/femgraph.py", "man1/femgraph.1", "menu.geo",
                 "bash-completion/completions/femgraph", "zsh/site-functions/_femgraph"):
        assert path in listed
