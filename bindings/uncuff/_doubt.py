"""Tells the user of a cuff reading that the estimate does not follow, as after a slip in typing."""

# The estimate starts at a reading that it believes, and the engine sets aside none that is this near.
_FAR_MMHG = 30


def doubt(reading: tuple[float, float], first: tuple[float, float]) -> str:
    """A warning if the first estimate after a reading is far from it, else nothing."""
    if all(abs(typed - estimate) < _FAR_MMHG for typed, estimate in zip(reading, first, strict=True)):
        return ""
    return (
        "The cuff reading {:g}/{:g} conflicts with the others, and the estimate goes on from {:.0f}/{:.0f}: "
        "take it back if it was mistyped, or give it again if it is right."
    ).format(*reading, *first)
