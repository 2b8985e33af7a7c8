"""A board on a serial port: finding it, talking to it, installing on it and watching it."""
