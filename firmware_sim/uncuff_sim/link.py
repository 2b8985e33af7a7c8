"""Rewrites a module's source to take less of a board's heap, with the same behaviour.

Each module that MicroPython loads costs about 200 bytes beyond its code, and each distinct name about 15.
"""

import ast

from .fold import PUBLIC, fold, imported_from

# The firmware's engine: it gets a copy of all that it needs from uncuff_ref, so that no stage is loaded.
_WHOLE = "uncuff_board.engine"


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
    parts = ast.walk(node)
    return [part.id for part in parts if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store)]


def _keywords(tree: ast.Module) -> set[str]:
    return {node.arg for node in ast.walk(tree) if isinstance(node, ast.keyword) and node.arg}


class _Linker:
    """Collects a module and the stages that it imports. A name that two of them define gets a suffix."""

    def __init__(self, module: str) -> None:
        self._modules: dict[str, tuple[list[ast.stmt], dict[str, str]]] = {}  # in the order that they run
        self._taken: set[str] = set()
        self._names_of(module)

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
            if source in PUBLIC or not source.startswith("uncuff_ref."):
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
        used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        tree.body = [node for node in tree.body if not isinstance(node, ast.FunctionDef) or node.name in used]
        return tree


def board_source(module: str) -> str:
    """The source to compile for an installed module, such as "uncuff_ref.engine"."""
    tree = _Linker(module).tree() if module == _WHOLE else fold(module)
    for node in ast.walk(tree):
        # unparse() would put `a, b = b, a` in brackets, with which MicroPython allocates the tuple.
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Tuple) and len(node.value.elts) > 1:
            node.value = ast.Name(", ".join(f"({ast.unparse(part)})" for part in node.value.elts))
    return ast.unparse(ast.fix_missing_locations(tree))
