"""Imports run one way: report → papers → audit and inventory."""

import re

import pytest


@pytest.mark.parametrize(
    ("layer", "forbidden"),
    [
        ("inventory", {"audit", "papers", "report"}),
        ("audit", {"inventory", "papers", "report"}),
        ("papers", {"report"}),
    ],
)
def test_a_layer_imports_nothing_above_it(layer, forbidden, pytestconfig):
    files = (pytestconfig.rootpath / "lib" / "decaylot" / layer).rglob("*.py")
    source = "\n".join(file.read_text(encoding="utf-8") for file in files)
    imported = set(re.findall(r"^ *(?:from|import) decaylot\.(\w+)", source, re.M))
    assert layer in imported
    assert not imported & forbidden
