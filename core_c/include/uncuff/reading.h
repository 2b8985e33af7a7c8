/* A cuff reading, and the features of the pulse that are kept with it. */
#ifndef UNCUFF_READING_H
#define UNCUFF_READING_H

#include "uncuff/types.h"

#define UCF_READINGS 8
#define UCF_FEATURES 14
/* As a feature: not measured. */
#define UCF_ABSENT (-32768)
/* Ages stop counting here, in seconds: 194 days. */
#define UCF_OLDEST 16777215

/* Places in a list of features. docs/calibration.md gives their units. Each paper's model is at model - 1. */
typedef enum {
    UCF_F_TRANSIT = 0,
    UCF_F_PHASE = 1,
    UCF_F_SECTIONS = 2,
    UCF_F_RATE = 3,
    UCF_F_SLOPE = 4,
    UCF_F_WIDTH = 5,
    UCF_F_THIRD = 6,
    UCF_F_NOTCH = 7,
    UCF_F_HEIGHT = 8, /* the first of five */
    UCF_F_ARRIVAL = 13
} ucf_feature;

typedef struct {
    int32_t age;       /* seconds */
    int16_t value[16]; /* the features, then SBP and DBP in 0.1 mmHg */
} ucf_reading;

/* x brought within +-limit. One copy of this costs less flash than ucf_clamp at each place. */
int32_t ucf_limit(int32_t x, int32_t limit);

/* Whether a living person can have this pressure. */
bool ucf_reading_possible(int32_t sbp, int32_t dbp);

/* `to` - `from` for feature `index`, or UCF_NONE when the two cannot be compared. */
int32_t ucf_feature_change(int32_t to, int32_t from, int index);

#endif
