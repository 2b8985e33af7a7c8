"""Replays a recording on a board, real or emulated, and compares its beats with the host's."""
