"""The two menus, in Gmsh's real window under Xvfb, pressed with the mouse."""
import os
import re
import subprocess
import time

import pytest

from harness import PLUGIN, PROGRAM, ROOT, SAMPLES, preloading, run
from portrait import bandwidth_of, portrait_of

SCRIPTS = ROOT / "gmsh_scripts"
SAVE, RUN = (65, 53), (100, 106)  # where the buttons are, once the folders above them are gone
MODEL = """
General.ShowModuleMenu = 0;
Include "{samples}/plate.geo";
Printf("loaded") >> "loads";
Mesh 2;
Save "before.msh";
Include "{menu}";
UndefineConstant[{hidden}];
save = DefineString['Save "{folder}/saving.msh"; SystemCall "mv saving.msh after.msh";',
                    Name "A test/Save", Macro "GmshParseString", AutoCheck 0, NeverChanged 1];
"""
WINDOW = """General.GraphicsPositionX = 0; General.GraphicsPositionY = 0; General.FontSize = 12;
General.GraphicsWidth = 900; General.GraphicsHeight = 700; General.MenuWidth = 300;
General.Terminal = 1;"""


@pytest.fixture
def display():
    reading, writing = os.pipe()
    with subprocess.Popen(["Xvfb", "-displayfd", str(writing), "-screen", "0", "900x750x24"],
                          pass_fds=[writing], stderr=subprocess.DEVNULL) as server:
        os.close(writing)
        with os.fdopen(reading) as pipe:
            number = pipe.readline().strip()
        yield ":" + number
        server.terminate()


def click(place, display):
    subprocess.run(["xdotool", "mousemove", *map(str, place), "sleep", "0.1", "click", "1", "sleep",
                    "0.5"], env=dict(os.environ, DISPLAY=display), check=True)


@pytest.mark.parametrize("menu, preload", [("menu.geo", [PLUGIN]), ("program_menu.geo", [])])
def test_a_button_renumbers_the_mesh(tmp_path, display, menu, preload):
    names = set(re.findall(r'Name "(femgraph/\w+/)(\w+)"', run("describe", "menu").stdout))
    names |= {(folder, "Views") for folder, _ in names}
    hidden = ",\n".join(f'"{folder}{name}"' for folder, name in names if "/Renumber/" not in folder)
    (tmp_path / "model.geo").write_text(
        MODEL.format(samples=SAMPLES, menu=SCRIPTS / menu, hidden=hidden, folder=tmp_path))
    before, after = tmp_path / "before.msh", tmp_path / "after.msh"
    environment = preloading(*preload, DISPLAY=display, HOME=str(tmp_path),
                             PATH=f"{PROGRAM.parent}:/usr/bin:/bin")
    with subprocess.Popen(["/usr/bin/gmsh", "-string", WINDOW, "model.geo"], cwd=tmp_path,
                          env=environment, stderr=subprocess.PIPE) as window:
        try:
            deadline = time.monotonic() + 120
            while not (after.exists() and bandwidth_of(after) < bandwidth_of(before) / 3):
                assert window.poll() is None and time.monotonic() < deadline
                click(RUN, display)
                click(SAVE, display)
        finally:
            window.kill()
        assert b"Error" not in window.stderr.read()
    old, new = portrait_of(before), portrait_of(after)
    assert (new["nodes"], new["elements"]) == (old["nodes"], old["elements"])
    assert (tmp_path / "loads").read_text() == "loaded\n"
