"""Copied to the board as /main.py, which MicroPython runs at power-on."""

from uncuff_board import firmware

firmware.run()
