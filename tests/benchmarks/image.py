"""The streaming engine linked alone for one target: its flash, its state and its deepest stack."""

import bisect
import functools
import re
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from benchmarks.stages import stage_of
from uncuff._verify import toolchain

STREAMING_API = (
    "ucf_default_config",
    "ucf_init",
    "ucf_push_ppg",
    "ucf_push_ecg",
    "ucf_finish",
    "ucf_signal",
    "ucf_cuff",
    "ucf_undo_cuff",
    "ucf_save_calibration",
    "ucf_load_calibration",
)
COMPILER_HELPERS = "libgcc"
ORIGIN = 0x10000  # of the code, except on the AVR

_MAPPED = re.compile(r"^ (\.\S+)\s+0x([0-9a-f]+)\s+0x([0-9a-f]+) (\S+\.o\)?)$", re.M)
_INSTRUCTION = re.compile(r"^ *([0-9a-f]+):\t([a-z][\w.]*)(.*)$", re.M)
_CALLS = {"bl", "jal", "call", "rcall"}
_JUMPS = re.compile(r"b|cbn?z|j|rjmp")
_INDIRECT_CALLS = {"blx", "jalr", "icall", "eicall"}


class Piece(NamedTuple):
    """One function or table, or one member of libgcc."""

    address: int
    size: int
    file: str  # the source file's stem
    name: str
    is_code: bool

    @property
    def stage(self):
        return stage_of(self.file)


def compile_core(target, folder):
    """Compile each file of the core into `folder`, and return the objects."""
    include = f"-I{toolchain.CORE / 'include'}"
    sources = toolchain.core_sources()
    flags = [*target.flags, *toolchain.CFLAGS, "-fstack-usage", include]
    toolchain.run(f"{target.toolchain}gcc", *flags, "-c", *sources, cwd=folder)
    return [folder / f"{source.stem}.o" for source in sources]


class Image:
    def __init__(self, target, objects, roots=STREAMING_API):
        """Link what `roots` reach, with libgcc and no other library."""
        self.target = target
        self._folder = objects[0].parent
        self.elf = self._folder / f"{roots[0]}.elf"
        placement = [f"-Wl,-Ttext={ORIGIN:#x}"] if target.qemu else []
        link = f"-Wl,--gc-sections,-Map={self.elf.stem}.map,-e,{roots[0]}"
        required = [f"-Wl,--require-defined={root}" for root in roots]
        self._run(
            "gcc", *target.flags, "-nostdlib", link, *placement, *required, *objects, "-lgcc", "-o", self.elf
        )
        self.pieces = sorted(self._read_map())
        self._code = [piece for piece in self.pieces if piece.is_code]

    def _run(self, tool, *arguments):
        return toolchain.run(self.target.toolchain + tool, *arguments, cwd=self._folder)

    def _read_map(self):
        layout = self.elf.with_suffix(".map").read_text().split("Linker script and memory map")[1]
        for section, address, size, origin in _MAPPED.findall(layout):
            kind, _, name = section[1:].partition(".")
            if kind in ("text", "rodata", "srodata", "progmem") and int(size, 16):
                member = re.search(r"\((.+)\.o\)", origin)
                file = COMPILER_HELPERS if member else Path(origin).stem
                name = member[1] if member else name
                yield Piece(int(address, 16), int(size, 16), file, name, kind == "text")

    @functools.cached_property
    def symbols(self):
        lines = [line.split() for line in self._run("nm", "--defined-only", self.elf).splitlines()]
        return {name: int(address, 16) for address, _, name in lines}

    def function(self, name):
        return self.function_at(self.symbols[name])

    def function_at(self, address):
        return self._code[bisect.bisect(self._code, address, key=lambda piece: piece.address) - 1]

    def binary(self):
        self._run("objcopy", "-O", "binary", self.elf, self.elf.with_suffix(".bin"))
        return self.elf.with_suffix(".bin").read_bytes()

    def flash(self):
        """Bytes of code and tables, with the padding between them."""
        text, data = self._run("size", self.elf).splitlines()[1].split()[:2]
        return int(text) + int(data)

    def flash_by_stage(self):
        sizes = Counter()
        for piece in self.pieces:
            sizes[piece.stage] += piece.size
        return sizes

    def state(self):
        """sizeof(ucf_engine)."""
        (self._folder / "state.c").write_text('#include "uncuff.h"\nucf_engine engine;\n')
        self._run(
            "gcc", *self.target.flags, *toolchain.CFLAGS, f"-I{toolchain.CORE / 'include'}", "-c", "state.c"
        )
        return int(self._run("nm", "-S", "state.o").split()[-3], 16)

    def deepest_stack(self, roots=STREAMING_API):
        """The most stack that any path through the call graph takes, as [(function, bytes), ...]."""
        frames, edges = self._call_graph()

        @functools.cache
        def deepest(piece):  # Recursion in the engine would end this in a RecursionError.
            own = [(piece.name, frames[piece])]
            paths = [(own if keeps_frame else []) + deepest(callee) for callee, keeps_frame in edges[piece]]
            return max([own, *paths], key=stack_bytes)

        return max((deepest(self.function(root)) for root in roots), key=stack_bytes)

    def _call_graph(self):
        frames = {piece: self._frame(piece) for piece in self._code}
        edges = {piece: set() for piece in self._code}
        for address, mnemonic, operands in _INSTRUCTION.findall(
            self._run("objdump", "-d", "--no-show-raw-insn", self.elf)
        ):
            caller = self.function_at(int(address, 16))
            if int(address, 16) >= caller.address + caller.size:
                continue  # a table among the code
            assert mnemonic not in _INDIRECT_CALLS, f"{caller.name} calls through a pointer"
            in_helper = caller.file == COMPILER_HELPERS
            if in_helper:
                frames[caller] += _stack_taken(mnemonic, operands)
            destination = re.search(r"([0-9a-f]+) <", operands)
            if destination and (mnemonic in _CALLS or _JUMPS.match(mnemonic)):
                callee = self.function_at(int(destination[1], 16))
                if callee != caller:
                    edges[caller].add((callee, in_helper or mnemonic in _CALLS))
        return frames, edges

    def _frame(self, piece):
        if piece.file == COMPILER_HELPERS:
            return 0 if self.target.qemu else 3  # An AVR's call pushes the return address.
        name = re.sub(r"^(startup|unlikely)\.|\.\d+", "", piece.name)
        usage = (self._folder / f"{piece.file}.su").read_text()
        rows = re.findall(rf":{name}(?:\.\d+)?\t(\d+)\t(.*)", usage)
        assert rows and all(kind != "dynamic" for _, kind in rows), f"{piece.name} has no bounded frame"
        return max(int(size) for size, _ in rows)


def stack_bytes(path):
    return sum(size for _, size in path)


def _stack_taken(mnemonic, operands):
    """What one instruction of libgcc takes from the stack: gcc reports frames only for what it compiles."""
    if mnemonic == "push" or (mnemonic == "stmdb" and "sp!" in operands):
        return 4 * len(operands.partition("{")[2].split(",")) if "{" in operands else 1
    lowered = re.search(r"sp, #(\d+)" if mnemonic == "sub" else r"sp,sp,-(\d+)|\[sp, #-(\d+)\]!", operands)
    return int(lowered[lowered.lastindex]) if lowered else 0
