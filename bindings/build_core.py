"""Describes the extension uncuff._core to cffi. The declarations are read from the C headers themselves."""

import os
import re
import sys
import sysconfig
from pathlib import Path

from cffi import FFI

INCLUDE = Path("core_c/include")
GLUE = Path("bindings/glue")
HEADERS = sorted([*INCLUDE.rglob("*.h"), *GLUE.glob("*.h")])
SOURCES = sorted([*Path("core_c/src").glob("*.c"), *GLUE.glob("*.c")])
# Inlining across the stages saves a quarter of the time. Clang's link-time optimiser may not be installed.
COMPILER = os.environ.get("CC") or sysconfig.get_config_var("CC") or ""
FLAGS = ["-flto", "-fvisibility=hidden", "-fno-math-errno"] if "gcc" in COMPILER else []


def declarations(header: Path, seen: set[Path]) -> str:
    """The header after those it includes, without the preprocessor lines that cffi cannot read."""
    if header in seen:
        return ""
    seen.add(header)
    text = header.read_text(encoding="utf-8")
    included = [INCLUDE / name for name in re.findall(r'^#include "(.+)"', text, re.M)]
    text = re.sub(r"^#ifdef __cplusplus.*?^#endif", "", text, flags=re.M | re.S)
    text = re.sub(r"^(#define \w+) (?:INT32_C)?\(?(-?\d+)L?\)?", r"\1 \2", text, flags=re.M)
    text = re.sub(r"^#(?!define \w+ -?\d+ *(/\*.*)?$).*", "", text, flags=re.M)
    return "".join(declarations(path, seen) for path in included) + text


builder = FFI()
read: set[Path] = set()
builder.cdef("".join(declarations(header, read) for header in HEADERS))
builder.set_source(
    "uncuff._core",
    "".join(f'#include "{header.as_posix()}"\n' for header in HEADERS),
    sources=[path.as_posix() for path in SOURCES],
    depends=[path.as_posix() for path in [*HEADERS, *Path("core_c/src").glob("*.h")]],
    extra_compile_args=FLAGS,
    extra_link_args=FLAGS,
    libraries=[] if sys.platform == "win32" else ["m"],
    include_dirs=[".", str(INCLUDE), "core_c/src"],
)
