"""The manual's examples run, its links lead somewhere, and what is generated is up to date."""
import math
import os
import re
import shutil
import subprocess

import pytest

from harness import PROGRAM, ROOT, SAMPLES, in_gmsh, in_python, report, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
NOT_RUN = ("./build.sh", "cmake ", "sudo ", "tests/", "pip ")  # other tests do these
NOT_RUN += tuple(name for name in ("ccx", "gmshToFoam", "checkMesh") if not shutil.which(name))
ENVIRONMENT = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ,
               "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}


def check_the_walks(folder, page, printed):
    """The frame's figures do not depend on Gmsh's version, as those of a meshed solid do."""
    assert set(blocks(page, "text")[-1].splitlines()) <= set(printed.splitlines())
    if shutil.which("checkMesh"):
        assert "Mesh OK" in printed
    if shutil.which("ccx"):
        rows = (folder / "job.frd").read_text().split(" -4  DISP")[1].split("\n -3")[0]
        theirs = max(math.hypot(*(float(row[k:k + 12]) for k in (13, 25, 37)))
                     for row in rows.splitlines() if row.startswith(" -1"))
        ours = report("solve", SAMPLES / "flange.geo", "--model", SAMPLES / "flange.model")
        assert ours["cases"][0]["max_displacement"] == pytest.approx(theirs, rel=1e-4)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.S | re.M)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_examples_and_links(tmp_path, page):
    for link, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text()):
        target = page.parent / link if link else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (link, anchor)
    (tmp_path / "samples").symlink_to(SAMPLES)
    (tmp_path / "build").symlink_to(PROGRAM.parents[1])
    printed = ""
    for block in blocks(page, "sh"):
        # A window, another machine, or the module that the default build lacks.
        needs_more = re.compile(r"(femgraph |so )gmsh (?!.* -$)|mpirun|--engine petsc")
        lines = [line for line in block.replace("\\\n", "").splitlines()
                 if not line.startswith(NOT_RUN) and not needs_more.search(line)]
        done = subprocess.run(["bash", "-ec", "\n".join(lines)], cwd=tmp_path, capture_output=True,
                              text=True, env=ENVIRONMENT)
        assert done.returncode == 0, done.stdout + done.stderr
        printed += done.stdout
    if page == ROOT / "README.md":
        check_the_walks(tmp_path, page, printed)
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


def test_the_books_name_only_flags_and_choices_that_exist():
    helps = {name: run(name, "--help").stdout for name in
             re.findall(r"^## ([a-z]+)$", run("describe", "options").stdout, re.M)}
    rows = re.findall(r"^\|.*?\|.*?\|(.*?)\|", (ROOT / "docs" / "books.md").read_text(), re.M)
    for cell in rows:
        command = None
        # After a colon come the keys of the report, and not choices.
        for phrase in re.findall(r"`(.*?)`", re.sub(r"`: [^;]*", "`", cell)):
            words = phrase.split()
            command = words[0] if words[0] in helps else command
            assert command is None or set(words) <= set(re.findall(r"[\w-]+", helps[command])), cell
