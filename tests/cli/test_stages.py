"""The stages of a continuum's null basis are a line, in the order of docs/continuum.md."""
import re

from harness import ROOT

FOLDER = ROOT / "core" / "statics" / "continuum"


def stages():
    table = (ROOT / "docs" / "continuum.md").read_text().split("## The stages")[1]
    return re.findall(r"^\| `([a-z_]+)` \|", table, re.M)


def forward_includes(order):
    return [f"{path.name} includes {name}.h" for path in sorted(FOLDER.iterdir())
            for name in re.findall(r'#\s*include "statics/continuum/(.*)\.h"', path.read_text())
            if order.index(name) > order.index(path.stem)]


def test_each_stage_has_a_source_and_a_header():
    listed = [stage + suffix for stage in stages() for suffix in (".c", ".h")]
    assert sorted(listed) == sorted(path.name for path in FOLDER.iterdir())


def test_no_stage_includes_a_later_one():
    assert forward_includes(stages()) == []


def test_a_wrong_order_is_noticed():
    assert "expansion.h includes cells.h" in forward_includes(stages()[::-1])
