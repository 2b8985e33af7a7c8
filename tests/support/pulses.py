"""Pulse waves whose upstrokes are known, and how a set of beats measures up to them."""

import numpy as np

RISE_S = 0.045


def wave(upstrokes, times, heights=1.0, echo=0.4):
    """Rising in systole, about 1 high: a systolic bell, steepest at each upstroke, and a diastolic one."""
    total = np.zeros(len(times))
    for upstroke, height in zip(upstrokes, np.broadcast_to(heights, len(upstrokes)), strict=True):
        near = slice(*np.searchsorted(times, [upstroke - 0.3, upstroke + 1.5]))
        top = times[near] - upstroke - RISE_S
        late = top - 0.27
        bells = np.exp(-0.5 * (top / np.where(top < 0, RISE_S, 0.09)) ** 2)
        total[near] += height * (bells + echo * np.exp(-0.5 * (late / np.where(late < 0, 0.06, 0.17)) ** 2))
    return total


def errors(found, truth):
    """From each time found to the nearest true one."""
    found, truth = np.asarray(found), np.asarray(truth)
    return found - truth[np.abs(found[:, None] - truth).argmin(axis=1)]


def mistakes(beats, truth, start, end):
    """How many true beats between two times were missed, and how many found there are false."""
    found = beats["time_s"]
    missed = np.abs(errors(truth[(truth > start) & (truth < end)], found)) > 0.05
    false = np.abs(errors(found[(found > start) & (found < end)], truth)) > 0.05
    return int(missed.sum()), int(false.sum())
