"""Writes the engine's tables into both languages. With --check, fails if a written file is stale."""

import argparse
import math
import sys
import textwrap
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ORIGIN = "Written by tools/generate.py."
TYPE_CODES = {"int16_t": "h", "uint16_t": "H"}

# name: (C type, meaning, values)
TABLES = {
    "sine": (
        "int16_t",
        "4096 sin(2 pi i / 32), for a turn and a quarter so that the cosine is 8 entries on",
        [round(4096 * math.sin(2 * math.pi * i / 32)) for i in range(40)],
    ),
    "arctangent": (
        "uint16_t",
        "atan(2^-i), in 2^-18 turn",
        [round(2**18 * math.atan(2**-i) / (2 * math.pi)) for i in range(14)],
    ),
}


def rows(values: list[int]) -> str:
    text = " ".join(f"{value}," for value in values)
    return textwrap.fill(text, 100, initial_indent="    ", subsequent_indent="    ")


def files() -> dict[Path, str]:
    header = f"/* {ORIGIN} */\n#ifndef UNCUFF_TABLES_H\n#define UNCUFF_TABLES_H\n\n#include <stdint.h>\n"
    source = f'/* {ORIGIN} */\n#include "tables.h"\n\n/* clang-format off */'
    module = f'"""{ORIGIN}"""\n\nfrom array import array\n\n# fmt: off'
    for name, (kind, meaning, values) in TABLES.items():
        size = f"UCF_{name.upper()}_SIZE"
        header += f"\n/* {meaning} */\n#define {size} {len(values)}\n"
        header += f"extern const {kind} ucf_{name}[{size}];\n"
        source += f"\nconst {kind} ucf_{name}[{size}] = {{\n{rows(values)}\n}};\n"
        module += f'\n# {meaning}\n{name.upper()} = array("{TYPE_CODES[kind]}", [\n{rows(values)}\n])\n'
    return {
        ROOT / "core_c/src/tables.h": header + "\n#endif\n",
        ROOT / "core_c/src/tables.c": source,
        ROOT / "python_ref/uncuff_ref/tables.py": module,
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing")
    check = parser.parse_args().check
    for path, text in files().items():
        if not check:
            path.write_text(text, encoding="utf-8")
        elif not path.exists() or path.read_text(encoding="utf-8") != text:
            print(f"{path.relative_to(ROOT)} is stale: run tools/generate.py", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
