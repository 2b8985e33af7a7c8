/* The papers' models: a straight line through one person's cuff readings, by least squares. */
#ifndef UNCUFF_REGRESSION_H
#define UNCUFF_REGRESSION_H

#include "uncuff/reading.h"

typedef struct {
    int32_t origin;   /* the newest reading that has the feature, or -1 */
    int32_t centre;   /* mean of the readings' positions */
    int32_t level[2]; /* mean SBP and DBP */
    int32_t slope[2]; /* 0.1 mmHg for a unit of position, with 12 fraction bits */
} ucf_regression;

/* Fits pressure to feature `index`, or to its reciprocal if that is the transit time. Readings are newest
 * first. Where they barely differ in the feature, the line has the population's slope. */
void ucf_regression_fit(ucf_regression *line, const ucf_reading *readings, int count, int index);

/* Writes SBP and DBP. False when the feature is missing, now or from every reading. */
bool ucf_regression_at(const ucf_regression *line, const ucf_reading *readings, const int16_t *feature,
                       int index, int32_t *pressure);

#endif
