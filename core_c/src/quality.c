#include "uncuff/quality.h"

#include "fixed.h"

#define TRUSTED 4
#define MOST_TRUST 10
#define LIKE 3686      /* a correlation of 0.90 */
#define VERY_LIKE 3891 /* 0.95 */
/* A single hump travels twice its range, and a tall diastolic wave adds up to once more. */
#define ROUGH 13107

static int32_t correlation(const int16_t *a, const int16_t *b) {
    int32_t ab = 0; /* each sum is 16 * 2^20 at most */
    int32_t aa = 0;
    int32_t bb = 0;
    for (int j = 0; j < UCF_OUTLINE; j++) {
        ab += (int32_t)a[j] * b[j];
        aa += (int32_t)a[j] * a[j];
        bb += (int32_t)b[j] * b[j];
    }
    return ucf_clamp(ucf_ratio(ab * 16, ucf_sqrt(aa * 16) * ucf_sqrt(bb * 16), 12), -UCF_ONE, UCF_ONE);
}

/* Returns how far the shape travels up and down. */
static int32_t trace(int16_t *outline, const ucf_shape *shape) {
    int32_t travel = 0;
    int32_t sum = 0;
    int32_t before = 0;
    for (int j = UCF_POINTS - 1; j >= 0; j--) {
        travel += ucf_abs(shape->point[j] - before);
        before = shape->point[j];
        sum += before;
    }
    for (int j = 0; j < UCF_OUTLINE; j++) {
        outline[j] = (int16_t)ucf_shr(shape->point[j + j] - ucf_shr(sum, 5), 2);
    }
    return travel;
}

/* Whether the interval is within 30 % of the usual one, which moves toward it by 6 % at most. */
static bool on_time(ucf_quality *self, int32_t interval) {
    if (interval == UCF_NONE) {
        return false;
    }
    if (self->interval == 0) {
        self->interval = interval;
    }
    const int32_t off = interval - self->interval;
    const bool close = ucf_abs(off) <= ucf_part(self->interval, 77);
    const int32_t most = self->interval >> (self->trust < TRUSTED ? 1 : 4);
    self->interval += ucf_clamp(ucf_shr(off, 1), -most, most);
    return close;
}

void ucf_quality_judge(ucf_quality *self, ucf_beat *beat, const ucf_shape *shape) {
    int16_t outline[UCF_OUTLINE];
    const bool smooth = trace(outline, shape) <= ROUGH;
    beat->likeness = correlation(outline, self->average);
    if (beat->flags &
        (UCF_GAP | UCF_NO_CONTACT)) { /* says nothing of the person: nothing is learnt from it */
        return;
    }
    const bool regular = on_time(self, beat->interval);
    const bool steady = smooth && shape->range >> 1 <= self->range && self->range >> 1 <= shape->range;
    const bool like = beat->likeness >= LIKE;
    int share = 0; /* of this beat in the new average, in eighths */
    if (steady && like) {
        self->trust += regular ? 2 : 0;
        share = 1;
    } else if (steady && regular && correlation(outline, self->previous) >= VERY_LIKE) {
        self->trust += 1; /* the pulse has taken another shape */
        share = 4;
    } else {
        self->trust -= smooth ? 2 : 4;
    }
    self->trust = ucf_clamp(self->trust, 0, MOST_TRUST);
    self->range = shape->range;
    for (int j = 0; j < UCF_OUTLINE; j++) {
        self->average[j] =
            (int16_t)(self->average[j] + ucf_shr((outline[j] - self->average[j]) * share + 4, 3));
        self->previous[j] = outline[j];
    }
    if (!steady || self->trust < TRUSTED) {
        beat->flags |= UCF_NOISE;
    }
    if (!like) {
        beat->flags |= UCF_ODD_SHAPE;
    }
    if (!regular) {
        beat->flags |= UCF_IRREGULAR;
    }
}
