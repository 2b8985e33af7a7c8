"""The fitted numbers, and their text in both languages. core_c/src/weights.h gives the units."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from uncuff_ref.fusion import FUSED, TERMS

ROOT = Path(__file__).resolve().parents[2]
ORIGIN = "Written by tools/fit_weights.py."
CREDIT = "Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0)."

Row = tuple[int, ...]


class Population(NamedTuple):
    mean: int = 0
    weight: Row = (0,) * FUSED
    variance: Row = (0,) * TERMS
    slope: Row = (0,) * 4


@dataclass(frozen=True)
class Table:
    scale: Row = (0,) * FUSED
    weights: tuple[Population, ...] = (Population(), Population())

    def with_variance(self, variances: tuple[Row, ...]) -> "Table":
        pairs = zip(self.weights, variances, strict=True)
        return Table(self.scale, tuple(weights._replace(variance=row) for weights, row in pairs))


def _literal(value: int | Row, brackets: str) -> str:
    if not isinstance(value, int):
        return brackets[0] + ", ".join(_literal(item, brackets) for item in value) + brackets[1]
    if abs(value) > 32767:
        raise SystemExit(f"the fitted value {value} does not fit 16 bits")
    return str(value)


def files(table: Table) -> dict[Path, str]:
    source = f'/* {ORIGIN}\n * {CREDIT} */\n#include "weights.h"\n\n/* clang-format off */\n'
    source += f"const int16_t ucf_scale[UCF_FUSED] = {_literal(table.scale, '{}')};\n\n"
    source += "const ucf_population ucf_weights[2] = {\n"
    module = f'"""{ORIGIN} core_c/src/weights.h gives the units.\n\n{CREDIT}\n"""\n\n'
    module += f"SCALE = {_literal(table.scale, '()')}\n"
    for name, weights in zip(("Sbp", "Dbp"), table.weights, strict=True):
        fields = weights._asdict().items()
        source += (
            "    {\n" + "".join(f"        .{k} = {_literal(v, '{}')},\n" for k, v in fields) + "    },\n"
        )
        module += f"\n\nclass _{name}:\n" + "".join(f"    {k} = {_literal(v, '()')}\n" for k, v in fields)
    return {
        ROOT / "core_c/src/weights.c": source + "};\n",
        ROOT / "python_ref/uncuff_ref/weights.py": module + "\n\nWEIGHTS = (_Sbp, _Dbp)\n",
    }
