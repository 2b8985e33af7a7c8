"""Runs clang-format and clang-tidy on the C and C++ files named, or on all that git knows of."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
AVR_CORE = Path("/usr/share/arduino/hardware/arduino/avr")

C = ["-std=c99", "-Icore_c/include", "-Icore_c/src", "-Ifirmware_sim/baremetal"]
CORTEX_M0 = [*C, "--target=thumbv6m-none-eabi", "-ffreestanding"]
AVR = ["--target=avr", "-mmcu=atmega2560", "-isystem/usr/lib/avr/include", "-Wno-avr-rtlib-linking-quirks"]
ARDUINO = [
    *("-xc++", "-std=gnu++11", "-fno-exceptions", "-DARDUINO=10807", "-DF_CPU=16000000L", *AVR),
    *("-Icore_c/include", "-Ifirmware_sim/arduino/src"),
    *(f"-isystem{AVR_CORE / part}" for part in ("cores/arduino", "variants/mega")),
    *(f"-isystem{AVR_CORE / 'libraries' / name / 'src'}" for name in ("Wire", "EEPROM")),
]
# Each file is parsed for the processor that it runs on. The first prefix that matches counts.
FLAGS = {
    "firmware_sim/arduino/": ARDUINO,
    "firmware_sim/baremetal/ports/mega.c": [*C, *AVR],
    "firmware_sim/baremetal/ports/virt.c": [*C, "--target=riscv32", "-ffreestanding"],
    "firmware_sim/baremetal/": CORTEX_M0,
    "core_c/": CORTEX_M0,
    "": [*C, "-std=gnu99"],
}
# It includes MicroPython's headers, and one that MicroPython's build generates.
FORMAT_ONLY = "firmware_sim/micropython/uncuff_native/"


def run(*command: str) -> str:
    """What a command that fails says. Empty if it succeeds."""
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)
    return (done.stdout + done.stderr or f"{command[0]} failed") if done.returncode else ""


def check(file: str) -> str:
    findings = run("clang-format", "--dry-run", "--Werror", file)
    if not file.endswith(".h") and not file.startswith(FORMAT_ONLY):
        flags = next(flags for prefix, flags in FLAGS.items() if file.startswith(prefix))
        findings += run("clang-tidy", "--quiet", file, "--", *flags)
    return findings


def all_files() -> list[str]:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "*.[ch]", "*.cpp", "*.ino"]
    names = subprocess.check_output(listing, cwd=ROOT, text=True).splitlines()
    return [name for name in names if (ROOT / name).exists()]


def main() -> int:
    files = [Path(name).resolve().relative_to(ROOT).as_posix() for name in sys.argv[1:]] or all_files()
    try:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            findings = [text for text in pool.map(check, files) if text]
    except FileNotFoundError as error:
        sys.exit(f"{error.filename} is not on the PATH")
    print(*findings, f"{len(findings)} of {len(files)} C and C++ files have findings", sep="\n")
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
