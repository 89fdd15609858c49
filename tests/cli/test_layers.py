"""A folder of the core includes only itself and those before it in docs/architecture.md."""
import re

from harness import ROOT

CORE = ROOT / "core"


def layers():
    page = (ROOT / "docs" / "architecture.md").read_text()
    table = page.split("## The layers")[1].split("\n## ")[0]
    return re.findall(r"^\| `([a-z/_]+)` \|", table, re.M)


def folder_of(path):
    return str(path.parent.relative_to(CORE))


def upward_includes(order):
    found = []
    for path in sorted(CORE.rglob("*.[ch]")):
        for name in re.findall(r'^\s*#\s*include "(.*)"', path.read_text(), re.M):
            target = "include" if name == "femgraph.h" else folder_of(CORE / name)
            if order.index(target) > order.index(folder_of(path)):
                found.append(f"{path.relative_to(ROOT)} includes {name}")
    return found


def test_the_table_lists_every_folder_once():
    assert sorted(layers()) == sorted({folder_of(path) for path in CORE.rglob("*.[ch]")})


def test_no_folder_includes_a_later_one():
    assert upward_includes(layers()) == []


def test_a_wrong_order_is_noticed():
    order = layers()
    order.append(order.pop(order.index("sparse")))
    assert "core/graph/graph.h includes sparse/sparse.h" in upward_includes(order)


def test_the_core_knows_no_gmsh():
    for path in CORE.rglob("*.[ch]"):
        assert not re.search(r"#\s*include.*gmsh", path.read_text(), re.I), path


def test_the_unit_tests_mirror_the_folders():
    units = ROOT / "tests" / "unit"
    assert {str(path.parent.relative_to(units)) for path in units.rglob("*.c")} <= set(layers())
