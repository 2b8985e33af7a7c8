"""The first three harmonics of a beat (Kern and Bernhard)."""

from .fixed import mul, wrap
from .shape import Shape
from .tables import ARCTANGENT, SINE
from .types import TURN, Beat, const

_CORDIC_SCALE = const(39797)  # 2^16 over the gain of the rotations, the product of sqrt(1 + 4^-i)


class Harmonics:
    """Harmonic h is amplitude * cos(h * w * t + phase), with t = 0 at the cut."""

    def __init__(self) -> None:
        self.amplitude = [0, 0, 0]
        self.phase = [0, 0, 0]

    def set(self, index: int, real: int, imaginary: int, span: int) -> None:
        """Store one harmonic from the sums of point * cos and point * -sin."""
        angle = 0  # with 2 more fraction bits than an angle
        if real < 0:
            real = -real
            imaginary = -imaginary
            angle = 2 * TURN
        for i in range(len(ARCTANGENT)):  # CORDIC turns the vector onto the real axis
            across = real >> i
            if imaginary > 0:
                real += imaginary >> i
                imaginary -= across
                angle += ARCTANGENT[i]
            else:
                real += -imaginary >> i
                imaginary += across
                angle -= ARCTANGENT[i]
        self.phase[index] = wrap((angle + 2) >> 2)
        self.amplitude[index] = mul(mul(real, _CORDIC_SCALE, 16), span, 28)

    def find(self, shape: Shape) -> None:
        """A DFT whose period is exactly the shape's."""
        point = shape.point
        for h in range(1, 4):
            sign = 1 if h == 2 else -1  # half a period on, odd harmonics change sign
            real = imaginary = 0
            for j in range(16):
                folded = point[j] + sign * point[j + 16]
                turn = (h * j) & 31
                real += folded * SINE[turn + 8]
                imaginary -= folded * SINE[turn]
            self.set(h - 1, real, imaginary, shape.range)

    def report(self, beat: Beat) -> None:
        beat.harmonic[:] = self.amplitude
        beat.phase[:] = self.phase
        beat.phase_shift = wrap(self.phase[1] - self.phase[0])
        beat.phase_invariant = wrap(beat.phase_shift - self.phase[0])
