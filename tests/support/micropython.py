"""Runs code on real MicroPython, with uncuff_ref and uncuff_board importable as .mpy files.

"unix" is the unix port: 63-bit small integers, native modules, a heap that really ends.
"wasm" has a board's 31-bit small integers, so only it shows what a board would allocate. It collects
garbage only between steps (after a step that called gc.collect()), and grows its heap when it runs out.
"""

import atexit
import functools
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from uncuff_sim import mpy

from . import needs

BUILDS = ("unix", "wasm")
WASM = needs.ROOT / "tests" / "micropython_wasm"


@functools.cache
def library():
    """A folder with both packages compiled."""
    folder = Path(tempfile.mkdtemp(prefix="uncuff-mpy-"))
    atexit.register(shutil.rmtree, folder)
    for package in ("uncuff_ref", "uncuff_board"):
        mpy.compile_package(package, folder)
    return folder


def command(build, steps, folder, heap=8 << 20):
    """The command that runs `steps`, pieces of code that share their globals. Start it in `folder`."""
    if build == "unix":
        (folder / "steps.py").write_text("\n".join(steps))
        return [needs.tool("micropython"), "-X", f"heapsize={heap}", "steps.py"]
    if not (WASM / "node_modules").exists():
        needs.missing("needs the 31-bit MicroPython: make micropython-wasm")
    job = {"heap": heap, "folder": str(folder), "steps": list(steps)}
    (folder / "job.json").write_text(json.dumps(job))
    return [needs.tool("node"), str(WASM / "run.mjs"), str(folder / "job.json")]


def run(build, *steps, files=None, heap=8 << 20):
    """What the steps print. `files` maps names to the bytes or text of files in the working folder."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(library(), folder, dirs_exist_ok=True)
        for file, content in (files or {}).items():
            (folder / file).write_bytes(content.encode() if isinstance(content, str) else content)
        done = subprocess.run(
            command(build, steps, folder, heap), cwd=folder, capture_output=True, text=True, timeout=600
        )
    assert done.returncode == 0, f"MicroPython ({build}) failed:\n{done.stdout[-2000:]}{done.stderr}"
    return done.stdout
