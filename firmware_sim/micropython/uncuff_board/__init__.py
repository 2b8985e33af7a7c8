"""The uncuff firmware for MicroPython. `firmware.run()` starts it.

What runs for each sample or poll is cut into small functions. MicroPython searches the heap for the frame of
one that needs more than 11 words for its locals and stack, which can cost more than the work itself.
"""
