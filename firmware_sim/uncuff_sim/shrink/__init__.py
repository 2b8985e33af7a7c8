"""Rewrites the firmware's source so that it fits a 64 KB heap, with the same behaviour.

MicroPython spends about 200 bytes on each module, and 15 on each distinct name. So `fold` writes constants
into the code, `link` joins modules, and `names` lets the joined modules share a few short names.
"""

import ast

from .fold import fold, package_folder
from .link import link
from .names import identifiers, shorten

# Each of these gets a copy of every module that its top level imports.
_LINKED = ("uncuff_board.engine", "uncuff_board.firmware", "uncuff_board.startup")


def _unparse(tree: ast.Module) -> str:
    for node in ast.walk(tree):
        # unparse() would put `a, b = b, a` in brackets, with which MicroPython allocates the tuple.
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Tuple) and len(node.value.elts) > 1:
            node.value = ast.Name(", ".join(f"({ast.unparse(part)})" for part in node.value.elts))
    return ast.unparse(ast.fix_missing_locations(tree))


def _linked() -> dict[str, ast.Module]:
    programs = {module: link(module) for module in _LINKED}
    spoken = {module: identifiers(program.tree) for module, program in programs.items()}
    # The simulator's stand-in has every name that the firmware uses from MicroPython's own modules.
    hardware = identifiers(ast.parse((package_folder("uncuff_sim") / "guest.py").read_bytes()))
    for module, (tree, exported) in programs.items():
        elsewhere = (names for other, names in spoken.items() if other != module)
        shorten(tree, exported, hardware.union(*elsewhere))
    return {module: program.tree for module, program in programs.items()}


def sources(package: str) -> dict[str, str]:
    """What to compile for each module of uncuff_ref or uncuff_board, by the module's own name."""
    linked = _linked() if package == "uncuff_board" else {}
    names = sorted(file.stem for file in package_folder(package).glob("*.py"))
    return {name: _unparse(linked.get(f"{package}.{name}") or fold(f"{package}.{name}")) for name in names}
