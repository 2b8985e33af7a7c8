"""The uncuff firmware for MicroPython. `firmware.run()` starts it."""
