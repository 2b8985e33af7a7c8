#include "uncuff/harmonics.h"

#include "fixed.h"
#include "tables.h"

/* 2^16 over the gain of the CORDIC rotations, the product of sqrt(1 + 4^-i). */
#define CORDIC_SCALE 39797

void ucf_harmonics_set(ucf_harmonics *harmonics, int index, int32_t real, int32_t imaginary, int32_t range) {
    int32_t angle = 0; /* with 2 more fraction bits than an angle */
    if (real < 0) {
        real = -real;
        imaginary = -imaginary;
        angle = 2 * UCF_TURN;
    }
    /* CORDIC turns the vector onto the real axis. Its length grows to at most 1.65 * 2^29. */
    for (int i = 0; i < UCF_ARCTANGENT_SIZE; i++) {
        const int32_t across = real >> i;
        if (imaginary > 0) {
            real += imaginary >> i;
            imaginary -= across;
            angle += ucf_arctangent[i];
        } else {
            real += -imaginary >> i;
            imaginary += across;
            angle -= ucf_arctangent[i];
        }
    }
    harmonics->phase[index] = ucf_wrap(ucf_shr(angle + 2, 2));
    /* amplitude = 2 |sum| / 32 points / 2^12 of the sine * range / 2^12 of the shape */
    harmonics->amplitude[index] = ucf_mul(ucf_mul(real, CORDIC_SCALE, 16), range, 28);
}

void ucf_harmonics_find(ucf_harmonics *harmonics, const ucf_shape *shape) {
    for (int h = 1; h <= 3; h++) {
        /* Half a period on, odd harmonics change sign and even ones repeat. */
        const int32_t sign = h == 2 ? 1 : -1;
        int32_t real = 0; /* 16 * 2^13 * 2^12 = 2^29 at most */
        int32_t imaginary = 0;
        for (int j = 0; j < UCF_POINTS / 2; j++) {
            const int32_t folded = shape->point[j] + sign * shape->point[j + UCF_POINTS / 2];
            const int16_t *sine = &ucf_sine[(h * j) & (UCF_POINTS - 1)];
            real += folded * sine[UCF_POINTS / 4];
            imaginary -= folded * sine[0];
        }
        ucf_harmonics_set(harmonics, h - 1, real, imaginary, shape->range);
    }
}

void ucf_harmonics_report(const ucf_harmonics *harmonics, ucf_beat *beat) {
    for (int i = 0; i < 3; i++) {
        beat->harmonic[i] = harmonics->amplitude[i];
        beat->phase[i] = harmonics->phase[i];
    }
    beat->phase_shift = ucf_wrap(beat->phase[1] - beat->phase[0]);
    beat->phase_invariant = ucf_wrap(beat->phase_shift - beat->phase[0]);
}
