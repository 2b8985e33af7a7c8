"""Joins a module and those that its top level imports into one, without what it never uses."""

import ast
from typing import NamedTuple

from .fold import fold, imported_from


class Program(NamedTuple):
    tree: ast.Module
    exported: set[str]  # the public globals of the module itself


class _Renamer(ast.NodeTransformer):
    """Gives a module's globals the `names` that they have once linked, and numbers the locals."""

    def __init__(self, names: dict[str, str], keywords: set[str]) -> None:
        self._names = names
        self._keywords = keywords
        self._locals: dict[str, str] = {}

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer = self._locals
        node.args.defaults = [self.visit(default) for default in node.args.defaults]
        inside = list(ast.walk(node))
        bound = [part.arg for part in inside if isinstance(part, ast.arg)]
        bound += [
            part.id for part in inside if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)
        ]
        self._locals = outer or {
            name: name if name in self._keywords else f"_{index}"
            for index, name in enumerate(dict.fromkeys(bound))
        }
        for part in ast.walk(node.args):
            if isinstance(part, ast.arg):
                part.arg = self._locals[part.arg]
        node.body = [self.visit(statement) for statement in node.body]
        self._locals = outer
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        fields = [(part, part.targets[:]) for part in node.body if isinstance(part, ast.Assign)]
        self.generic_visit(node)
        for field, targets in fields:  # these are attributes, whatever globals share their names
            field.targets = targets
        return node

    def visit_Lambda(self, node: ast.Lambda) -> ast.AST:
        for argument in node.args.args:
            argument.arg = self._locals.get(argument.arg, argument.arg)
        return self.generic_visit(node)

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return ast.Name(self._locals.get(node.id) or self._names.get(node.id, node.id), node.ctx)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if isinstance(node.value, ast.Name) and node.value.id not in self._locals:
            linked = self._names.get(f"{node.value.id}.{node.attr}")
            if linked:
                return ast.Name(linked, node.ctx)
        return self.generic_visit(node)


def _defined(node: ast.stmt) -> list[str]:
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        return [node.name]
    if isinstance(node, ast.Try):
        return [name for handler in node.handlers for part in handler.body for name in _defined(part)]
    parts = ast.walk(node)
    return [part.id for part in parts if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)]


def _keywords(tree: ast.Module) -> set[str]:
    return {node.arg for node in ast.walk(tree) if isinstance(node, ast.keyword) and node.arg}


class _Linker:
    """Collects a module and the modules that it imports. A name that two of them define gets a suffix."""

    def __init__(self, module: str) -> None:
        self._modules: dict[str, tuple[list[ast.stmt], dict[str, str]]] = {}  # in the order that they run
        self._taken: set[str] = set()
        names = self._names_of(module)
        # A module of nothing but imports is there to hand them on.
        own = {name for node in self._modules[module][0] for name in _defined(node)} or names
        self.exported = {names[name] for name in own if not name.startswith("_")}

    def _names_of(self, module: str) -> dict[str, str]:
        if module not in self._modules:
            body: list[ast.stmt] = []
            names: dict[str, str] = {}
            for node in fold(module).body:
                if isinstance(node, ast.ImportFrom):
                    body += self._import(node, imported_from(node, module), names)
                    continue
                body.append(node)
                for name in _defined(node):
                    if name not in names:
                        names[name] = name + "_" * sum(t.rstrip("_") == name for t in self._taken)
                        self._taken.add(names[name])
            self._modules[module] = body, names
        return self._modules[module][1]

    def _import(self, node: ast.ImportFrom, origin: str, names: dict[str, str]) -> list[ast.stmt]:
        """Adds to `names` what is linked in, and returns the imports that remain."""
        remaining: list[ast.stmt] = []
        for alias in node.names:
            known_as = alias.asname or alias.name
            source = f"{origin}.{alias.name}" if origin == "uncuff_ref" else origin
            if not source.startswith(("uncuff_ref.", "uncuff_board.")):
                names[known_as] = known_as
                self._taken.add(known_as)
                remaining.append(ast.ImportFrom(origin, [alias], 0))
            elif origin == "uncuff_ref":
                names |= {f"{known_as}.{old}": new for old, new in self._names_of(source).items()}
            else:
                names[known_as] = self._names_of(source)[alias.name]
        return remaining

    def tree(self) -> ast.Module:
        tree = ast.Module([node for body, _ in self._modules.values() for node in body], [])
        keywords = _keywords(tree)
        for body, names in self._modules.values():
            for node in body:
                _Renamer(names, keywords).visit(node)
                if isinstance(node, ast.FunctionDef | ast.ClassDef):
                    node.name = names[node.name]
        while True:
            names_read = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
            used = self.exported | {node.id for node in names_read if isinstance(node.ctx, ast.Load)}
            needed = [node for node in tree.body if not _defined(node) or used.intersection(_defined(node))]
            if needed == tree.body:
                return tree
            tree.body = needed


def link(module: str) -> Program:
    linker = _Linker(module)
    return Program(linker.tree(), linker.exported)
