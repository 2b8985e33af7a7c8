"""The fitted numbers, and their text in both languages. core_c/src/weights.h gives the units."""

from dataclasses import astuple, dataclass, fields
from pathlib import Path
from typing import Any

from uncuff_ref.fusion import FUSED, TERMS
from uncuff_ref.weights import Weights

ROOT = Path(__file__).resolve().parents[2]
ORIGIN = "Written by tools/fit_weights.py."
CREDIT = "Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0)."

Row = tuple[int, ...]


@dataclass(frozen=True)
class Table:
    mean: Row = (0, 0)
    steady: int = 0
    scale: Row = (0,) * FUSED
    weight: tuple[Row, ...] = ((0,) * FUSED,) * 2
    variance: tuple[Row, ...] = ((0,) * TERMS,) * 2
    slope: tuple[Row, ...] = ((0,) * 4,) * 2


def shipped() -> Table:
    return Table(*(getattr(Weights, field.name) for field in fields(Table)))


def _literal(value: Any, brackets: str) -> str:
    if isinstance(value, int):
        if abs(value) > 32767:
            raise SystemExit(f"the fitted value {value} does not fit 16 bits")
        return str(value)
    between = ",\n        " if isinstance(value[0], tuple) else ", "
    inner = between.join(_literal(item, brackets) for item in value)
    if isinstance(value[0], tuple):
        inner = f"\n        {inner},\n    "
    return brackets[0] + inner + brackets[1]


def files(table: Table) -> dict[Path, str]:
    source = f'/* {ORIGIN}\n * {CREDIT} */\n#include "weights.h"\n\n'
    source += "/* clang-format off */\nconst ucf_population ucf_weights = {\n"
    module = f'"""{ORIGIN} core_c/src/weights.h gives the units.\n\n{CREDIT}\n"""\n\n\nclass Weights:\n'
    for field, value in zip(fields(table), astuple(table), strict=True):
        source += f"    .{field.name} = {_literal(value, '{}')},\n"
        module += f"    {field.name} = {_literal(value, '()')}\n"
    return {ROOT / "core_c/src/weights.c": source + "};\n", ROOT / "python_ref/uncuff_ref/weights.py": module}
