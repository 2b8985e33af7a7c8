/* The papers' models: a straight line through one person's cuff readings, by least squares. */
#ifndef UNCUFF_REGRESSION_H
#define UNCUFF_REGRESSION_H

#include "uncuff/reading.h"

typedef struct {
    int32_t index;  /* of the feature, 0 to 3 */
    int32_t origin; /* the feature in the newest reading that has it, or UCF_ABSENT */
    int32_t level;  /* the pressure there */
    int32_t slope;  /* 0.1 mmHg for a unit of position, with 12 fraction bits */
} ucf_regression;

/* Fits pressure p (0 for SBP, 1 for DBP) to the feature, or to its reciprocal if that is the transit time.
 * Readings are newest first. Where they barely differ in the feature, the line has the population's slope. */
void ucf_regression_fit(ucf_regression *self, const ucf_reading *readings, int count, int p);

/* The pressure, or UCF_NONE when the feature is missing, now or from every reading. */
int32_t ucf_regression_at(const ucf_regression *self, const int16_t *features);

#endif
