"""The uncuff engine in integer-only Python, for CPython and MicroPython."""
