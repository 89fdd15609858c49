"""The two menus, in Gmsh's real window under Xvfb, pressed with the mouse."""
import re

import pytest

from harness import PLUGIN, ROOT, SAMPLES, make_mesh, report, run
from portrait import bandwidth_of, portrait_of
from screen import BUTTON, opened, wait_for

YELLOW = (255, 255, 0)
HELD = ["--structure", "truss", "--supports", "pin: x y; roller: y"]
# The supports and the load go by the rows of the groups, and the rest by the names for scripts.
ENTERED = {
    "03Linear analysis/02Supports/1pin": "x y", "03Linear analysis/02Supports/1roller": "y",
    "03Linear analysis/03Loads/1deck": "fy=-1000", "LinearAnalysis/Materials": "*: E=1e6 A=1",
    "LinearAnalysis/Structure": "truss", "Renumber/Objective": "bandwidth",
    "Rigidity/Structure": "truss"}
MODEL = """
General.ShowModuleMenu = 0;
Include "{samples}/bridge.geo";
Printf("loaded") >> "loads";
Include "{menu}";
button = DefineString['Printf("views %g, scale %g, curves %g, edges %g", PostProcessing.NbViews,
  General.ScaleX, Geometry.Curves, Mesh.SurfaceEdges);',
  Name "A test/Display", Macro "GmshParseString", Highlight "1", AutoCheck 0, NeverChanged 1];
"""
PRINTED = ["objective +bandwidth", "max frontwidth", "interface nodes", "max displacement",
           "static indeterminacy", "vectors", "cycles +", "vertices"]  # in the order of the tree


@pytest.mark.parametrize("menu, preload", [("menu.geo", [PLUGIN]), ("program_menu.geo", [])])
def test_every_button(tmp_path, menu, preload):
    script = MODEL.format(samples=SAMPLES, menu=ROOT / "gmsh_scripts" / menu)
    for name, value in ENTERED.items():
        script += "".join(f'text = DefineString["{value}", Name "femgraph/{name}", ReadOnly {k}];\n'
                          for k in (1, 0))
    (tmp_path / "model.geo").write_text(script)
    assert len(PRINTED) == run("describe", "options").stdout.count("`Plugin(")

    with opened(tmp_path, ["model.geo"], len(PRINTED), preload) as screen:
        def display():
            return re.search("views .*", screen.press(190, YELLOW, "views .*\n"))[0]

        wait_for(lambda: screen.runs(300, BUTTON))  # the tree has been widened
        first = display()
        printed = [screen.run(folder) for folder in range(len(PRINTED))]
        screen.run(0, button=1)
        assert display() != first
        screen.click(100, wait_for(screen.folders)[-1] + 38)  # Restore display
        assert display() == first

    for words, text in zip(PRINTED, printed):
        assert re.search(words, text)
    assert not re.search("Error|[Ww]arning", (tmp_path / "printed").read_text())
    assert (tmp_path / "loads").read_text() == "loaded\n"
    bridge = make_mesh(tmp_path / "bridge.msh", f'Include "{SAMPLES}/bridge.geo";\n')
    solved = report("solve", bridge, *HELD, "--materials", "*: E=1e6 A=1",
                    "--loads", "deck: fy=-1000")
    assert f"{solved['max_displacement']:.6g}" in printed[3]
    saved = tmp_path / "model-renumbered.msh"
    assert bandwidth_of(saved) < bandwidth_of(bridge) / 2
    assert portrait_of(saved)["nodes"] == portrait_of(bridge)["nodes"]
