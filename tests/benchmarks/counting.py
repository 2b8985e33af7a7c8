"""Runs a linked engine under Unicorn and counts every instruction, by function and by stage."""

import struct
from collections import Counter
from dataclasses import dataclass, field

import unicorn
from unicorn import arm_const as arm
from unicorn import riscv_const as riscv

from benchmarks.image import ORIGIN
from benchmarks.stages import HELPERS

_RETURN = ORIGIN - 0x1000
_RAM, _RAM_SIZE = 0x20000000, 0x8000
ENGINE, CONFIG, BEAT, _STACK = _RAM, _RAM + 0x4000, _RAM + 0x5000, _RAM + 0x6000
_PAINT = b"\xa5"


@dataclass
class Cost:
    """Instructions of one call or of many."""

    by_stage: Counter = field(default_factory=Counter)
    by_function: Counter = field(default_factory=Counter)  # keyed (stage, function)

    @property
    def total(self):
        return self.by_stage.total()

    def add(self, other):
        self.by_stage.update(other.by_stage)
        self.by_function.update(other.by_function)


class Processor:
    def __init__(self, image):
        self._image = image
        self._thumb = image.target.name.startswith("cortex")
        if self._thumb:
            self._cpu = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)
            self._arguments = [arm.UC_ARM_REG_R0, arm.UC_ARM_REG_R1, arm.UC_ARM_REG_R2, arm.UC_ARM_REG_R3]
            self._link, stack_pointer = arm.UC_ARM_REG_LR, arm.UC_ARM_REG_SP
        else:
            self._cpu = unicorn.Uc(unicorn.UC_ARCH_RISCV, unicorn.UC_MODE_RISCV32)
            self._arguments = [riscv.UC_RISCV_REG_A0 + index for index in range(4)]
            self._link, stack_pointer = riscv.UC_RISCV_REG_RA, riscv.UC_RISCV_REG_SP
        self._binary = image.binary()
        self._cpu.mem_map(_RETURN, 0x20000)
        self._cpu.mem_write(ORIGIN, self._binary)
        self._cpu.mem_map(_RAM, _RAM_SIZE)
        self._cpu.mem_write(_RAM, _PAINT * _RAM_SIZE)
        self._cpu.reg_write(stack_pointer, _RAM + _RAM_SIZE)
        self._blocks = {}
        self._trace = trace = []
        # Whole blocks, not single instructions: Unicorn's code hook leaves out those that an IT block skips.
        self._cpu.hook_add(
            unicorn.UC_HOOK_BLOCK,
            lambda _cpu, address, size, _data: trace.append((address, size)),
            begin=ORIGIN,
            end=ORIGIN + len(self._binary),
        )

    def call(self, function, *arguments):
        """The function's result, and its cost."""
        for register, value in zip(self._arguments, arguments, strict=False):
            self._cpu.reg_write(register, value & 0xFFFFFFFF)
        self._cpu.reg_write(self._link, _RETURN | self._thumb)
        self._trace.clear()
        self._cpu.emu_start(self._image.symbols[function] | self._thumb, _RETURN)
        cost, stage = Cost(), None
        for block in self._trace:
            owner, name, count = self._blocks.get(block) or self._decode(block)
            if owner != HELPERS:
                stage = owner
            cost.by_stage[stage] += count
            cost.by_function[stage, name] += count
        return self._cpu.reg_read(self._arguments[0]), cost

    def _decode(self, block):
        address, size = block
        offset, count = address - ORIGIN, 0
        while offset < address - ORIGIN + size:
            (first,) = struct.unpack_from("<H", self._binary, offset)
            is_wide = first >= 0xE800 if self._thumb else first & 3 == 3
            offset += 4 if is_wide else 2
            count += 1
        piece = self._image.function_at(address)
        self._blocks[block] = piece.stage, piece.name, count
        return self._blocks[block]

    def read(self, address, count):
        return list(struct.unpack(f"<{count}i", self._cpu.mem_read(address, 4 * count)))

    def write(self, address, values):
        self._cpu.mem_write(address, struct.pack(f"<{len(values)}i", *values))

    def stack_used(self):
        """The high-water mark of all calls so far."""
        return len(bytes(self._cpu.mem_read(_STACK, _RAM + _RAM_SIZE - _STACK)).lstrip(_PAINT))
