"""Written by tools/generate.py."""

from array import array

# fmt: off
# 4096 sin(2 pi i / 32), for a turn and a quarter so that the cosine is 8 entries on
SINE = array("h", [
    0, 799, 1567, 2276, 2896, 3406, 3784, 4017, 4096, 4017, 3784, 3406, 2896, 2276, 1567, 799, 0,
    -799, -1567, -2276, -2896, -3406, -3784, -4017, -4096, -4017, -3784, -3406, -2896, -2276, -1567,
    -799, 0, 799, 1567, 2276, 2896, 3406, 3784, 4017,
])

# atan(2^-i), in 2^-18 turn
ARCTANGENT = array("H", [
    32768, 19344, 10221, 5188, 2604, 1303, 652, 326, 163, 81, 41, 20, 10, 5,
])
