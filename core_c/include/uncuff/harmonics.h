/* The first three harmonics of a beat (Kern and Bernhard). */
#ifndef UNCUFF_HARMONICS_H
#define UNCUFF_HARMONICS_H

#include "uncuff/shape.h"

typedef struct {
    int32_t amplitude[3]; /* in 1/16 count */
    int32_t phase[3];     /* angles: harmonic h is amplitude * cos(h * w * t + phase), t = 0 at the cut */
} ucf_harmonics;

/* A DFT whose period is exactly the shape's. */
void ucf_harmonics_find(ucf_harmonics *harmonics, const ucf_shape *shape);

/* Stores harmonic `index` from the sums of point * cos and point * -sin (12 fraction bits, below 2^29). */
void ucf_harmonics_set(ucf_harmonics *harmonics, int index, int32_t real, int32_t imaginary, int32_t range);

/* Fills the beat's harmonics, phases and both phase shifts. */
void ucf_harmonics_report(const ucf_harmonics *harmonics, ucf_beat *beat);

#endif
