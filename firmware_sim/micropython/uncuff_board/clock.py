"""Puts samples on the microcontroller's clock. Times are time.ticks_us() values. Nothing here allocates."""

from uncuff_ref.types import NONE, const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    # micropython-stubs makes ticks opaque, and the firmware keeps them in arrays of integers.
    def ticks_us() -> int: ...
    def ticks_add(ticks: int, delta: int) -> int: ...
    def ticks_diff(end: int, start: int) -> int: ...
else:
    from time import ticks_add, ticks_diff, ticks_us  # noqa: F401

_SETTLING_POLLS = const(32)
_SHORTEST_MEMORY = const(64)
_LONGEST_MEMORY = const(2048)


class Tracker:
    """Learns when a free-running sensor takes its samples, from how many are waiting at each poll.

    A poll that finds n samples proves that the n-th came before it ended and the next after it began.
    A prediction that breaks either bound moves just far enough to keep it, and the period takes a share
    of that move. The share shrinks as samples add up, so the loop locks fast and then holds steady.
    The polls must fall at every phase of the sensor's period.
    """

    def __init__(self) -> None:
        self.period = 0  # in 1/256 us; at most 160 ms, which is 2^25.3
        self._nominal = self._next = self._fraction = self._settling = self._memory = 0

    def start(self, now: int, period_us: int) -> None:
        """The sensor has just started. What was learnt about its speed still holds."""
        if self._nominal != period_us << 8:
            self.period = self._nominal = period_us << 8
            self._memory = _SHORTEST_MEMORY
        self._next = ticks_add(now, period_us)
        self._settling = _SETTLING_POLLS

    def error(self, count: int, began: int, ended: int) -> int:
        """How far the prediction must move to agree with a poll that found `count` samples."""
        following = ticks_diff(self._next, began) + count * (self.period >> 8)
        if following < 0:
            return -following
        following -= self.period >> 8
        return min(ticks_diff(ended, began) - following, 0)

    def correct(self, error: int, count: int) -> bool:
        """False when the error is so large that samples must have been lost or made up."""
        if abs(error) > self.period >> 7:
            return False
        self._next = ticks_add(self._next, error)
        if self._settling:
            self._settling -= 1  # the error is still that of the first guess, and says nothing of the period
            return True
        self._memory = min(self._memory + count, _LONGEST_MEMORY)
        if error:
            nominal = self._nominal
            learnt = min(self.period + error * 768 // self._memory, nominal + (nominal >> 3))
            self.period = max(learnt, nominal - (nominal >> 3))
        return True

    def take(self) -> int:
        """When the oldest unread sample entered the FIFO. Moves on to the next."""
        at = self._next
        step = self._fraction + self.period
        self._fraction = step & 255
        self._next = ticks_add(at, step >> 8)
        return at


class Resampler:
    """Turns pairs of values at uneven times into pairs at a fixed rate, along straight lines.

    `sink` gets NONE wherever the samples around a point are lost or more than `reach_us` apart.
    """

    def __init__(
        self, start: int, period_us: int, reach_us: int, sink: "Callable[[int, int], object]"
    ) -> None:
        self.due = start  # the time of the next pair to go out
        self.reach_us = reach_us
        self._period_us = period_us
        self._sink = sink
        self._at = start
        self._first = self._second = NONE
        self._first_fall = self._second_fall = 0

    def add(self, at: int, first: int, second: int) -> None:
        """Values are below 2^21. NONE as `first` marks the stream as lost until `at`."""
        span = ticks_diff(at, self._at)
        if first == NONE or self._first == NONE or span > self.reach_us:
            span = 0
        self._first_fall = self._first - first
        self._second_fall = self._second - second
        self._at = at
        self._first = first
        self._second = second
        self._send(ticks_diff(at, self.due), span)

    def _send(self, late: int, span: int) -> None:
        while late >= 0:
            if span > 0:
                back = (late << 8) // span
                self._sink(
                    self._first + (self._first_fall * back + 128 >> 8),
                    self._second + (self._second_fall * back + 128 >> 8),
                )
            else:
                self._sink(NONE, NONE)
            self.due = ticks_add(self.due, self._period_us)
            late -= self._period_us
