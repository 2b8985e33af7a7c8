"""Builds what goes onto boards: `arduino` for the library's zip, `firmware` for the replay images."""

import argparse
import zipfile
from pathlib import Path

from uncuff._verify.targets import TARGETS
from uncuff._verify.toolchain import build_firmware, to_hex

ROOT = Path(__file__).resolve().parents[1]
# Arduino compiles everything under src/ but puts only src/ itself on the include path,
# so the engine's private headers stay out of a sketch's way in src/engine/.
LIBRARY = {"firmware_sim/arduino": "", "core_c/include": "src", "core_c/src": "src/engine"}


def arduino(folder: Path) -> list[Path]:
    path = folder / "uncuff-arduino.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.write(ROOT / "LICENSE", "uncuff/LICENSE")
        for source, place in LIBRARY.items():
            for file in sorted((ROOT / source).rglob("*.*")):
                archive.write(file, Path("uncuff", place, file.relative_to(ROOT / source)))
    return [path]


def firmware(folder: Path) -> list[Path]:
    return [to_hex(target, build_firmware(target, folder)) for target in TARGETS.values()]


if __name__ == "__main__":
    products = {"arduino": arduino, "firmware": firmware}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("product", choices=products)
    parser.add_argument("folder", type=Path)
    args = parser.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    print(*products[args.product](args.folder), sep="\n")
