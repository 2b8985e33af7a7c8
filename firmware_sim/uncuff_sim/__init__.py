"""Runs the MicroPython firmware on a host, against an emulated board."""
