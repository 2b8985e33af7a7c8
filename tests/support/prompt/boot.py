"""Runs on MicroPython's unix port: starts as a board does, with littlefs as its only disk."""

import os
import sys
import time

import disk
import pins
import vfs

image = disk.Image()
vfs.umount("/")
vfs.mount(vfs.VfsLfs2(image), "/")
sys.path[:] = ["", "/lib"]
sys.modules["machine"] = pins

# A board's ticks wrap at 2^30.
MASK = (1 << 30) - 1
clock = {name: getattr(time, name) for name in ("sleep_ms", "sleep_us")}
clock["ticks_us"] = lambda: time.ticks_us() & MASK
clock["ticks_ms"] = lambda: time.ticks_ms() & MASK
clock["ticks_add"] = lambda start, delta: start + delta & MASK
clock["ticks_diff"] = lambda end, start: (end - start + (1 << 29) & MASK) - (1 << 29)
sys.modules["time"] = type("time", (), clock)

print("\0", end="")  # the computer's own files are out of reach now, so the host may speak

if "main.py" in os.listdir("/"):
    with open("/main.py") as file:
        exec(file.read(), {"__name__": "__main__"})
