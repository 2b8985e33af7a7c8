"""The processors that uncuff can emulate. Light enough for --help to import."""

from typing import NamedTuple


class Target(NamedTuple):
    name: str
    port: str  # the file in firmware_sim/baremetal/ports
    toolchain: str  # what the names of its gcc and binutils start with
    flags: tuple[str, ...]
    qemu: tuple[str, ...]  # empty for the AVR, which runs under simavr


TARGETS = {
    target.name: target
    for target in [
        Target(
            "cortex-m0",
            "microbit.c",
            "arm-none-eabi-",
            ("-mcpu=cortex-m0", "-mthumb"),
            ("qemu-system-arm", "-M", "microbit"),
        ),
        Target(
            "cortex-m4",
            "mps2.c",
            "arm-none-eabi-",
            ("-mcpu=cortex-m4", "-mthumb"),
            ("qemu-system-arm", "-M", "mps2-an386"),
        ),
        Target(
            "rv32imc",
            "virt.c",
            "riscv64-unknown-elf-",
            ("-march=rv32imc", "-mabi=ilp32"),
            ("qemu-system-riscv32", "-M", "virt", "-bios", "none"),
        ),
        Target("avr", "mega.c", "avr-", ("-mmcu=atmega2560",), ()),
    ]
}
