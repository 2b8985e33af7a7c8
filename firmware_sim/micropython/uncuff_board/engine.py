"""The engine in Python. Compiled for a board, this one module holds every stage: see uncuff_sim/shrink."""

from uncuff_ref.engine import Engine as Engine
