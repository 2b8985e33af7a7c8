"""The rules that let the core run anywhere, checked on what the compilers make of it."""

import re

import pytest

from support import native, needs
from uncuff._verify import toolchain
from uncuff._verify.targets import TARGETS

HEADERS = sorted((native.CORE / "include").rglob("*.h"))
# Integer helpers of libgcc, and the start-up hooks that avr-gcc names for constant tables.
INTEGER_HELPER = re.compile(
    r"__(aeabi_(u?idiv|u?ldivmod|lmul|llsl|llsr|lasr|u?lcmp)|gnu_thumb1_case|do_copy_data|tablejump)\w*"
    r"|__[a-z]+([qhsd]i|psi)\d(_s8)?"
)


@pytest.mark.parametrize("level", ["-Os", "-O2"])
@pytest.mark.parametrize("target", TARGETS.values(), ids=TARGETS)
def test_no_warning_libc_float_or_writable_global(target, level, tmp_path):
    gcc = needs.tool(f"{target.toolchain}gcc")
    flags = [*target.flags, *toolchain.CFLAGS, level, *native.WARNINGS, f"-I{native.CORE / 'include'}"]
    native.run(gcc, *flags, "-nostdlib", "-r", *native.core_sources(), "-o", tmp_path / "core.o")
    symbols = [
        line.split()[-2:] for line in native.run(f"{target.toolchain}nm", tmp_path / "core.o").splitlines()
    ]
    assert ["T", "ucf_push_ppg"] in symbols
    assert [name for kind, name in symbols if kind == "U" and not INTEGER_HELPER.fullmatch(name)] == []
    assert [name for kind, name in symbols if kind in "TR" and not name.startswith("ucf_")] == []
    sizes = native.run(f"{target.toolchain}size", "-A", tmp_path / "core.o")
    assert re.findall(r"^(\.s?(?:data|bss)\S*) +[1-9]", sizes, re.M) == []


@pytest.mark.parametrize(("language", "standard"), [("c", "c99"), ("c++", "c++11")])
def test_each_header_stands_alone(language, standard):
    options = ["-x", language, f"-std={standard}", "-fsyntax-only", *native.WARNINGS]
    native.run(needs.tool("clang"), *options, f"-I{native.CORE / 'include'}", *HEADERS)
