"""The time of each call that completes a beat, whole and by stage, on the three implementations.

An instance is called with `by_stage` and gives one row a beat: its time, then that of each of STAGES,
in microseconds. Timing the stages slows the call, so the whole is taken from a run without.
"""

import io
import json
import shlex
import sysconfig
import time
from pathlib import Path

import numpy as np
from uncuff._core import ffi, lib

from benchmarks import python_timer
from benchmarks.stages import ENGINE, FILES, HELPERS
from support import micropython, native, needs

HERE = Path(__file__).parent
_WRAPPER = """
{result} __real_{name}({parameters});
{result} __wrap_{name}({parameters}) {{
    const long long start = depth++ ? 0 : now_ns();
    {keep} __real_{name}({arguments});
    if (--depth == 0) stage_ns[{stage}] += now_ns() - start;
    return {kept};
}}"""

STAGES = [stage for stage in FILES if stage not in (ENGINE, HELPERS)]
COLUMN_OF_FILE = {file: column for column, stage in enumerate(STAGES) for file in FILES[stage]}


def _wrapper(name, stage):
    signature = ffi.typeof(getattr(lib, name))
    returns = signature.result.cname != "void"
    return _WRAPPER.format(
        name=name,
        stage=stage,
        result=signature.result.cname,
        parameters=", ".join(ffi.getctype(kind, f"a{index}") for index, kind in enumerate(signature.args)),
        arguments=", ".join(f"a{index}" for index in range(len(signature.args))),
        keep=f"{signature.result.cname} result =" if returns else "",
        kept="result" if returns else "",
    )


class Core:
    """Compiled with this Python's own flags. The linker puts a timer around each function of a stage."""

    def __init__(self, script, folder):
        self._folder = folder
        (folder / "script").write_bytes(np.array(script.config, np.int32).tobytes() + script.calls.tobytes())
        cc = [needs.tool("cc"), *shlex.split(sysconfig.get_config_var("CFLAGS")), f"-I{native.CORE}/include"]
        native.run(*cc, "-c", HERE / "latency.c", *native.core_sources(), cwd=folder)
        timed = {
            name: column
            for file, column in COLUMN_OF_FILE.items()
            for name in native.run("nm", "-gj", "--defined-only", folder / f"{file}.o").split()
            if callable(getattr(lib, name, None))
        }
        source = [f'#include "{header}"' for header in sorted((native.CORE / "include").rglob("*.h"))]
        source.append(f"const int stage_count = {len(STAGES)};")
        source.append("extern long long stage_ns[]; long long now_ns(void); static int depth;")
        (folder / "timers.c").write_text("\n".join([*source, *map(_wrapper, timed, timed.values())]))
        link = [*cc, "timers.c", *folder.glob("*.o")]
        native.run(*link, *(f"-Wl,--wrap={name}" for name in timed), "-o", "by_stage", cwd=folder)
        native.run(
            *link, *(f"-Wl,--defsym=__real_{name}={name}" for name in timed), "-o", "whole", cwd=folder
        )

    def __call__(self, by_stage):
        output = native.run(self._folder / ("by_stage" if by_stage else "whole"), self._folder / "script")
        return np.loadtxt(io.StringIO(output)) / 1000


def settings(script):
    """The script's configuration by name, as uncuff_ref takes it."""
    values = ffi.new("int32_t[]", script.config)
    config = ffi.cast("ucf_config *", values)
    fields = {name: getattr(config, name) for name in dir(config)}
    return {name: value if isinstance(value, int) else list(value) for name, value in fields.items()}


class Reference:
    def __init__(self, script, folder):
        self._script = script

    def __call__(self, by_stage):
        clock = time.perf_counter_ns
        stopwatch = python_timer.Stopwatch(clock, COLUMN_OF_FILE) if by_stage else None
        calls = io.BytesIO(self._script.calls.tobytes())
        try:
            beats, *_ = python_timer.run(calls, settings(self._script), clock, stopwatch and stopwatch.ticks)
        finally:
            if stopwatch:
                stopwatch.remove()
        return np.array(beats) / 1000


def timing_code(script, by_stage):
    """For a MicroPython that has clock(), python_timer and the file `calls`. It prints JSON."""
    ticks = f"python_timer.Stopwatch(clock, {COLUMN_OF_FILE}).ticks" if by_stage else None
    run = f"python_timer.run(open('calls', 'rb'), {settings(script)}, clock, {ticks})"
    return f"import python_timer\nprint(list({run}))"


class MicroPython:
    def __init__(self, script, folder):
        self._script = script

    def __call__(self, by_stage):
        files = {
            "calls": self._script.calls.tobytes(),
            "python_timer.py": (HERE / "python_timer.py").read_text(),
        }
        code = timing_code(self._script, by_stage)
        output = micropython.run(
            "unix", "from time import ticks_us as clock", code, files=files, heap=512 << 10
        )
        return np.array(json.loads(output)[0], float)
