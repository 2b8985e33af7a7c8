"""Builds C programs on the host, with the core in them, warnings as errors and sanitizers that abort."""

import subprocess

from . import needs

CORE = needs.ROOT / "core_c"
WARNINGS = (
    *("-Wall", "-Wextra", "-Wpedantic", "-Wconversion", "-Wsign-conversion", "-Wshadow", "-Wundef"),
    *("-Wvla", "-Wcast-qual", "-Wstrict-prototypes", "-Wdouble-promotion", "-Werror"),
)
UBSAN = ("-fsanitize=undefined,implicit-conversion", "-fno-sanitize-recover=all")
SANITIZERS = ("-fsanitize=address", *UBSAN)


def run(*command, **options):
    """What the command prints on both streams. It has to succeed."""
    done = subprocess.run(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace", **options
    )
    assert done.returncode == 0, f"{command[0]} ended with {done.returncode}:\n{done.stdout[-6000:]}"
    return done.stdout


def clang(folder, *arguments):
    flags = ["-std=c99", "-O1", "-g", *WARNINGS, f"-I{CORE / 'include'}"]
    run(needs.tool("clang"), *flags, *arguments, cwd=folder)


def core_sources():
    return sorted((CORE / "src").glob("*.c"))
