"""The manual's examples run, its links lead somewhere, and what is generated is up to date."""
import os
import re
import subprocess

import pytest

from harness import PROGRAM, ROOT, SAMPLES, in_gmsh, in_python, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
NOT_RUN = ("./build.sh", "cmake ", "sudo ", "tests/")  # they are what runs this test


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_and_links(tmp_path, page):
    for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
        assert (page.parent / link).exists()
    (tmp_path / "samples").symlink_to(SAMPLES)
    (tmp_path / "build").symlink_to(PROGRAM.parents[1])
    for block in blocks(page, "sh"):
        opens_window = re.compile(r"(femgraph |so )gmsh (?!.* -$)")
        lines = [line for line in block.splitlines()
                 if not line.startswith(NOT_RUN) and not opens_window.search(line)]
        done = subprocess.run(["bash", "-ec", "\n".join(lines)], cwd=tmp_path, capture_output=True,
                              env=dict(os.environ, PATH=f"{PROGRAM.parent}:{os.environ['PATH']}"))
        assert done.returncode == 0, done.stderr.decode()
    for block in blocks(page, "geo"):
        in_gmsh(tmp_path, block)
    for block in blocks(page, "python"):
        in_python(tmp_path, "gmsh.finalize()\n" + block)


@pytest.mark.parametrize("what, path", [("options", "docs/options.md"),
                                        ("menu", "gmsh_scripts/program_menu.geo")])
def test_what_comes_from_the_declarations_is_up_to_date(what, path):
    assert (ROOT / path).read_text() == run("describe", what).stdout, \
        f"run: femgraph describe {what} > {path}"


def test_the_pages_name_only_flags_that_exist():
    known = set(re.findall(r"--[a-z-]+", run("describe", "options").stdout)) | {"--version"}
    for page in PAGES:
        commands = re.findall(r"femgraph (?!gmsh)[^`\n]*", page.read_text())
        assert set(re.findall(r" (--[a-z-]+)", " ".join(commands))) <= known, page
