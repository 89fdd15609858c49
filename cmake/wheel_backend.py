"""What `pip install` calls (PEP 517). It needs no other Python package.

The wheel holds the module, the library, and the program without Gmsh. CMAKE_ARGS goes to CMake.
"""
from __future__ import annotations

import base64
import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
SOURCES = ["CMakeLists.txt", "LICENSE", "README.md", "pyproject.toml", "cmake", "core", "docs",
           "gmsh_scripts", "plugin", "samples"]
VERSION, SUMMARY = re.findall(r'project\(femgraph VERSION (\S+).*?DESCRIPTION "(.*?)"',
                              (ROOT / "CMakeLists.txt").read_text(), re.S)[0]
NAME = f"femgraph-{VERSION}"
METADATA = f"""Metadata-Version: 2.1
Name: femgraph
Version: {VERSION}
Summary: {SUMMARY}
License: GPL-2.0-or-later
Requires-Python: >=3.9
Requires-Dist: numpy
Provides-Extra: all
Requires-Dist: gmsh; extra == "all"
Requires-Dist: scipy; extra == "all"
"""


def _build(folder: Path) -> dict[str, Path]:
    """The files of the wheel, by their names in it."""
    if not shutil.which("cmake"):
        raise SystemExit("femgraph is built with CMake, which is not on the PATH; "
                         "docs/install.md lists what else it needs")
    prefix, data = folder / "prefix", f"{NAME}.data"
    for step in (["-S", ROOT, "-B", folder, "-DFEMGRAPH_PLUGIN=OFF", "-DFEMGRAPH_TESTS=OFF",
                  "-DCMAKE_INSTALL_LIBDIR=lib", *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
                 ["--build", folder, "-j", os.cpu_count() or 1],
                 ["--install", folder, "--prefix", prefix, "--strip"]):
        if subprocess.run(["cmake", *map(str, step)]).returncode != 0:
            raise SystemExit("femgraph could not be built; docs/install.md lists what it needs")
    shared = sorted(path for path in prefix.glob("share/**/*") if path.is_file())
    return {"femgraph.py": ROOT / "gmsh_scripts" / "femgraph.py",
            "femgraph.libs/libfemgraph.so.1": prefix / "lib" / "libfemgraph.so.1",
            f"{data}/scripts/femgraph": prefix / "bin" / "femgraph",
            **{f"{data}/data/{path.relative_to(prefix)}": path for path in shared}}


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: str | None = None) -> str:
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    with tempfile.TemporaryDirectory() as folder:
        files = {name: path.read_bytes() for name, path in _build(Path(folder)).items()}
    files[f"{NAME}.dist-info/METADATA"] = METADATA.encode()
    files[f"{NAME}.dist-info/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: femgraph\nRoot-Is-Purelib: false\nTag: {tag}\n".encode())
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{NAME}.dist-info/RECORD"] = f"{record}{NAME}.dist-info/RECORD,,\n".encode()
    with zipfile.ZipFile(Path(wheel_directory, f"{NAME}-{tag}.whl"), "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if ".data/scripts/" in name else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return f"{NAME}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive, \
            tempfile.TemporaryDirectory() as folder:
        Path(folder, "PKG-INFO").write_text(METADATA)
        for path in [Path(folder, "PKG-INFO"), *(ROOT / name for name in SOURCES)]:
            archive.add(path, f"{NAME}/{path.name}")
    return f"{NAME}.tar.gz"
