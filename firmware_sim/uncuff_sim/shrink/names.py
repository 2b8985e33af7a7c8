"""Gives what is internal to a linked module the names _0, _1 and so on, which all such modules share."""

import ast
from array import array
from collections import Counter

_BUILT_IN = {name for kind in (int, str, bytes, list, dict, array) for name in dir(kind)}
_FIRMWARE = {"step", "stop"}  # for a program with a main loop of its own


def _members(tree: ast.Module) -> list[ast.stmt]:
    return [node for owner in tree.body if isinstance(owner, ast.ClassDef) for node in owner.body]


def _methods(tree: ast.Module) -> list[ast.FunctionDef]:
    return [node for node in _members(tree) if isinstance(node, ast.FunctionDef)]


def _attributes(tree: ast.Module) -> list[ast.Attribute]:
    return [node for node in ast.walk(tree) if isinstance(node, ast.Attribute)]


def identifiers(tree: ast.Module) -> set[str]:
    """Every name by which this code reaches into an object, or lets other code reach into one of its own."""
    return {node.attr for node in _attributes(tree)} | {node.name for node in _methods(tree)}


def _numbered(names: list[str]) -> dict[str, str]:
    """The commonest come first, as the first 128 names of a module take one byte to refer to."""
    return {name: f"_{index}" for index, (name, _) in enumerate(Counter(names).most_common())}


def _shorten_attributes(tree: ast.Module, outside: set[str]) -> None:
    attributes, methods = _attributes(tree), _methods(tree)
    own = {node.attr for node in attributes if isinstance(node.ctx, ast.Store)} | {m.name for m in methods}
    imported = {alias.name for node in ast.walk(tree) if isinstance(node, ast.Import) for alias in node.names}
    own -= {node.attr for node in attributes if getattr(node.value, "id", "") in imported}
    for node in ast.walk(tree):  # setattr() takes names from text
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and "." not in node.value:
            own -= set(node.value.split())
    fields = (node for node in _members(tree) if not isinstance(node, ast.FunctionDef))
    own -= {part.id for node in fields for part in ast.walk(node) if isinstance(part, ast.Name)}
    own -= outside | _BUILT_IN | _FIRMWARE
    uses = [node.attr for node in attributes] + [node.name for node in methods]
    short = _numbered([name for name in uses if name in own])
    for attribute in attributes:
        attribute.attr = short.get(attribute.attr, attribute.attr)
    for method in methods:
        method.name = short.get(method.name, method.name)


def _shorten_globals(tree: ast.Module, exported: set[str], first: int) -> None:
    definitions = [node for node in tree.body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    own = {node.name for node in definitions} - exported
    short = {name: f"_{first + index}" for index, name in enumerate(sorted(own))}
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            node.id = short.get(node.id, node.id)
    for definition in definitions:
        definition.name = short.get(definition.name, definition.name)


def shorten(tree: ast.Module, exported: set[str], outside: set[str]) -> None:
    """Leaves alone the globals in `exported`, and the attributes that code `outside` may share."""
    _shorten_attributes(tree, outside)
    locals_ = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
    locals_ |= {node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)}
    _shorten_globals(tree, exported, sum(name[1:].isdigit() and name[0] == "_" for name in locals_))
