"""Writes package.json, from which mip installs the firmware. Run it when a module comes or goes."""

import json
import runpy
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("python_ref/uncuff_ref", "firmware_sim/micropython/uncuff_board")


def text() -> str:
    files = [file for package in PACKAGES for file in sorted((ROOT / package).glob("*.py"))]
    pairs = [[f"{file.parent.name}/{file.name}", file.relative_to(ROOT).as_posix()] for file in files]
    urls = ",\n".join(f"    {json.dumps(pair)}" for pair in pairs)
    version = runpy.run_path(str(ROOT / "bindings/uncuff/_version.py"))["VERSION"]
    return f'{{\n  "version": "{version}",\n  "urls": [\n{urls}\n  ]\n}}\n'


if __name__ == "__main__":
    (ROOT / "package.json").write_text(text(), encoding="utf-8")
