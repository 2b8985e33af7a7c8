"""Finds the C sources and the cross compilers, and builds the replay firmware."""

import shutil
import subprocess
from pathlib import Path

from .._errors import InputError
from .targets import Target

_HERE = Path(__file__).resolve().parent
# setup.py copies the C sources into a wheel; a checkout has them at its root.
TREE = _HERE / "tree" if (_HERE / "tree").is_dir() else _HERE.parents[2]
CORE = TREE / "core_c"
BAREMETAL = TREE / "firmware_sim" / "baremetal"

CFLAGS = ("-std=c99", "-Os", "-g", "-ffreestanding", "-ffunction-sections", "-fdata-sections")

_DEBIAN_PACKAGES = {
    "arm-none-eabi-": "gcc-arm-none-eabi",
    "riscv64-unknown-elf-": "gcc-riscv64-unknown-elf",
    "avr-": "gcc-avr avr-libc",
    "qemu-system-arm": "qemu-system-arm",
    "qemu-system-riscv32": "qemu-system-misc",
    "cc": "gcc",
}


def program(name: str) -> str:
    """The path of a program, or an error that says how to get it."""
    if path := shutil.which(name):
        return path
    packages = next(packages for start, packages in _DEBIAN_PACKAGES.items() if name.startswith(start))
    raise InputError(f"{name} is not on the PATH (on Debian or Ubuntu: apt install {packages})")


def run(name: str, *arguments: str | Path, cwd: Path | None = None) -> str:
    """The standard output of a build tool."""
    done = subprocess.run(
        [program(name), *arguments], cwd=cwd, capture_output=True, text=True, errors="replace", check=False
    )
    if done.returncode:
        lines = done.stderr.splitlines() or [f"exit status {done.returncode}"]
        causes = [line for line in lines if any(word in line for word in ("error", "undefined", "ld:"))]
        raise InputError(f"{name} failed: {(causes or lines)[0].strip()}")
    return done.stdout


def core_sources() -> list[Path]:
    return sorted((CORE / "src").glob("*.c"))


def build_firmware(target: Target, folder: Path, *extra_flags: str) -> Path:
    """Build the replay firmware into `folder`, and return the path of its ELF file."""
    elf = folder / f"uncuff-{target.name}.elf"
    bare = ["-nostdlib", f"-T{BAREMETAL / 'link.ld'}", str(BAREMETAL / "start.c")] if target.qemu else []
    run(
        f"{target.toolchain}gcc",
        *target.flags,
        *CFLAGS,
        *extra_flags,
        f"-I{CORE / 'include'}",
        f"-I{BAREMETAL}",
        *bare,
        BAREMETAL / "main.c",
        BAREMETAL / "ports" / target.port,
        *core_sources(),
        "-Wl,--gc-sections",
        "-lgcc",
        "-o",
        elf,
    )
    return elf


def to_hex(target: Target, elf: Path) -> Path:
    """Write the firmware as Intel HEX, beside the ELF file."""
    run(f"{target.toolchain}objcopy", "-O", "ihex", elf, elf.with_suffix(".hex"))
    return elf.with_suffix(".hex")
