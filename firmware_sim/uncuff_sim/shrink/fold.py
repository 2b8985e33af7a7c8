"""Writes named integers into the code that uses them, as MicroPython's const() does within one module.

On a board each imported name costs heap, and each use of it a dictionary lookup.
"""

import ast
import importlib.util
from pathlib import Path

# These keep their constants, for a user's own code to import.
_PUBLIC = ("uncuff_ref.types", "uncuff_ref.protocol", "uncuff_ref.session")
_PACKAGES = ("uncuff_ref", "uncuff_board")


def package_folder(name: str) -> Path:
    """Where an installed package's sources are, found without importing it."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"no package named {name}", name=name)
    return Path(spec.origin).parent


def imported_from(node: ast.ImportFrom, module: str) -> str:
    """The full name of what an import statement in `module` imports from."""
    origin = node.module or ""
    return f"{module.partition('.')[0]}.{origin}".rstrip(".") if node.level else origin


class _Folder(ast.NodeTransformer):
    """Folds one module. A constant is an upper-case name that its top level binds to a whole number."""

    def __init__(self, module: str, folded: dict[str, "_Folder"]) -> None:
        self.constants: dict[str, int] = {}
        self._module = module
        self._folded = folded
        self._modules: dict[str, dict[str, int]] = {}  # the constants of each module that it imports whole
        package, _, name = module.partition(".")
        self.tree = ast.parse((package_folder(package) / f"{name}.py").read_bytes())
        self.tree.body = [kept for node in self.tree.body for kept in self._top(node)]

    def _top(self, node: ast.stmt) -> list[ast.stmt]:
        if isinstance(node, ast.ImportFrom):
            return self._import(node)
        node = self.visit(node)
        match node:
            case ast.If(test=ast.Constant(False), orelse=otherwise):  # TYPE_CHECKING
                return list(otherwise)
            case ast.Assign([ast.Name(name)], value) if name.isupper():
                number = _number(value)
                if number is not None:
                    self.constants[name] = number
                    if self._module not in _PUBLIC or name.startswith("_") or name == "TYPE_CHECKING":
                        return []
                    node.value = ast.Constant(number)
        return [node]

    def _import(self, node: ast.ImportFrom) -> list[ast.stmt]:
        origin = imported_from(node, self._module)
        if origin in _PACKAGES:
            for alias in node.names:
                self._modules[alias.asname or alias.name] = self._of(f"{origin}.{alias.name}")
        elif origin.partition(".")[0] in _PACKAGES:
            known = self._of(origin)
            self.constants |= {a.asname or a.name: known[a.name] for a in node.names if a.name in known}
            node.names = [alias for alias in node.names if alias.name not in (*known, "const")]
        return [node] if node.names else []

    def _of(self, module: str) -> dict[str, int]:
        if module not in self._folded:
            self._folded[module] = _Folder(module, self._folded)
        return self._folded[module].constants

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if node.id not in self.constants:
            return node
        if not isinstance(node.ctx, ast.Load):
            raise SyntaxError(f"{self._module} changes its constant {node.id} in line {node.lineno}")
        return _literal(self.constants[node.id])

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if isinstance(node.value, ast.Name) and node.attr in self._modules.get(node.value.id, ()):
            return _literal(self._modules[node.value.id][node.attr])
        return self.generic_visit(node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        return node.args[0] if isinstance(node.func, ast.Name) and node.func.id == "const" else node


def _literal(number: int) -> ast.expr:
    return ast.UnaryOp(ast.USub(), ast.Constant(-number)) if number < 0 else ast.Constant(number)


def _number(value: ast.expr) -> int | None:
    """The value of arithmetic on literals, if it is a small integer on a board."""
    arithmetic = (ast.Constant, ast.BinOp, ast.UnaryOp, ast.operator, ast.unaryop)
    if not all(isinstance(node, arithmetic) for node in ast.walk(value)):
        return None
    number = eval(ast.unparse(value))
    return number if isinstance(number, int) and abs(number) < 1 << 30 else None


def fold(module: str) -> ast.Module:
    """An installed module, such as "uncuff_ref.engine", with its constants in place."""
    return _Folder(module, {}).tree
