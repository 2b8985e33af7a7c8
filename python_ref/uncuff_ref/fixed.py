"""Integer arithmetic whose every result core_c/src/fixed.h repeats."""

from .types import TIME_MASK

LIMIT = 0x3FFFFFFF  # results saturate at the largest small integer of a 32-bit MicroPython


def clamp(x: int, low: int, high: int) -> int:
    return low if x < low else (high if x > high else x)


def part(x: int, fraction: int) -> int:
    """floor(x * fraction / 256) for |x| < 2^29 and fraction 0..256, with no product above 2^29."""
    return (x >> 8) * fraction + (((x & 255) * fraction) >> 8)


def later(time: int, duration: int) -> int:
    """The time `duration` after `time`."""
    return (time + duration) & TIME_MASK


def since(later: int, earlier: int) -> int:
    """later - earlier across the wrap, from -2^27 to 2^27 - 1."""
    return ((later - earlier + 0x8000000) & TIME_MASK) - 0x8000000


def wrap(angle: int) -> int:
    """An angle brought into -32768..32767."""
    return ((angle + 32768) & 65535) - 32768


def ratio(a: int, b: int, bits: int) -> int:
    """a * 2^bits / b, truncated toward zero and saturated. Division by zero gives 0."""
    if b == 0:
        return 0
    rest, divisor = abs(a), abs(b)
    if rest <= LIMIT >> bits:
        result = (rest << bits) // divisor
    else:  # long division, whose small integers a board does not allocate
        result, rest = rest // divisor, rest % divisor
        while bits and result <= LIMIT >> 1:
            carry = rest >= divisor - rest
            result += result + carry
            rest += rest - divisor if carry else rest
            bits -= 1
        if bits or result > LIMIT:
            result = LIMIT
    return -result if (a < 0) != (b < 0) else result


def div(a: int, b: int) -> int:
    """a / b, by the rules of `ratio`."""
    return ratio(a, b, 0)


def mul(a: int, b: int, bits: int) -> int:
    """a * b / 2^bits, rounded half up and saturated. Allocates on a board when a * b reaches 2^30."""
    return clamp((a * b + ((1 << bits) >> 1)) >> bits, -LIMIT, LIMIT)


def sqrt(x: int) -> int:
    """floor(sqrt(x)); 0 for negative x."""
    root = 0
    bit = 32768 if x > LIMIT else 16384
    while bit:
        if (root + bit) * (root + bit) <= x:
            root += bit
        bit >>= 1
    return root


def log2(x: int) -> int:
    """log2(x) with 12 fraction bits, at most 2 units low; 0 for x < 1."""
    if x < 1:
        return 0
    shift = excess(x, 15)
    log = 14 + shift
    x >>= shift
    while x < 16384:
        x <<= 1
        log -= 1
    # x is now 1..2 with 14 fraction bits; each squaring yields one bit of its logarithm.
    for _ in range(12):
        x = (x * x) >> 14
        carry = x >> 15
        x >>= carry
        log = 2 * log + carry
    return log


def excess(x: int, bits: int) -> int:
    """The smallest right shift that brings x below 2^bits."""
    shift = 0
    x >>= bits
    while x > 0:
        x >>= 1
        shift += 1
    return shift
