"""The source that is compiled for a board. That it behaves the same is shown on MicroPython, elsewhere."""

import ast
import sys

import pytest

from uncuff_sim import shrink
from uncuff_sim.shrink.link import link
from uncuff_sim.shrink.names import shorten


@pytest.fixture
def package(tmp_path, monkeypatch):
    """Makes modules, given as keywords, stand in for uncuff_ref."""
    monkeypatch.setattr(sys.modules["uncuff_sim.shrink.fold"], "package_folder", lambda _: tmp_path)

    def write(**modules):
        for name, source in modules.items():
            (tmp_path / f"{name}.py").write_text(source)

    return write


def linked(outside=()):
    tree, exported = link("uncuff_ref.top")
    shorten(tree, exported, set(outside))
    scope = {}
    exec(shrink._unparse(tree), scope)
    return scope


def test_constants_cross_modules_and_keep_their_sign(package):
    package(low="LOW = -3\n", top="from . import low\nfrom .low import LOW\nX = [LOW**2, 1 - low.LOW]\n")
    assert linked()["X"] == [9, 4]


def test_a_constant_that_changes_is_refused(package):
    package(top="SIZE = 1\nSIZE += 1\n")
    with pytest.raises(SyntaxError, match="changes its constant SIZE in line 2"):
        link("uncuff_ref.top")


def test_names_that_clash_stay_apart(package):
    package(
        one="def size(x): return x + 1\ndef unused(): pass\n",
        two="def size(x, by=2): return x * by\n",
        top="""
from . import two
from .one import size
class Table:
    size = 5
def run(one):
    return [size(x) for x in one] + [two.size(Table.size, by=3)]
""",
    )
    scope = linked()
    assert scope["run"]([1]) == [2, 15]
    assert sum(callable(value) for value in scope.values()) == 4


def test_only_attributes_that_stay_inside_are_renamed(package):
    package(
        top="""
class Box:
    def __init__(self):
        self.inside, self.shared, self.named, self.count = 1, 2, 3, [4]
    def total(self):
        return self.inside + getattr(self, "named") + self.count.count(4)
"""
    )
    box = linked({"shared", "total"})["Box"]()
    assert (box.total(), box.shared) == (5, 2)
    assert not hasattr(box, "inside")


def test_the_linked_firmware_imports_only_what_micropython_has():
    sources = shrink.sources("uncuff_board")
    nodes = [node for name in ("firmware", "engine", "startup") for node in ast.parse(sources[name]).body]
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert imported - sys.stdlib_module_names == {"machine"}
