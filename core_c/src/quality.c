#include "uncuff/quality.h"

#include "fixed.h"

#define TRUSTED 6
#define MOST_TRUST 16
#define LIKE 3520      /* a correlation of 0.86 */
#define VERY_LIKE 3973 /* 0.97 */
#define SAME 4055      /* 0.99 */
#define TWIN 3891      /* 0.95 */
/* A single hump travels twice its range, and a tall diastolic wave adds up to once and a half more. */
#define ROUGH 14336
#define MOST_TENURE (6 * UCF_SECOND)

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

/* Whether a duration is within share / 256 of another. */
static bool close_to(int32_t duration, int32_t other, int32_t share) {
    return duration != UCF_NONE && ucf_abs(duration - other) <= other * share >> 8;
}

/* Moves the average toward an outline by so many eighths. */
static void learn(ucf_quality *self, const int16_t *outline, int32_t eighths) {
    for (int j = 0; j < UCF_OUTLINE; j++) {
        self->average[j] =
            (int16_t)(self->average[j] + ucf_shr((outline[j] - self->average[j]) * eighths + 4, 3));
        self->previous[j] = outline[j];
    }
}

void ucf_quality_judge(ucf_quality *self, ucf_beat *beat, const ucf_shape *shape, bool after_good) {
    int16_t outline[UCF_OUTLINE];
    const bool smooth = trace(outline, shape) <= ROUGH;
    beat->likeness = correlation(outline, self->average);
    if (beat->flags &
        (UCF_GAP | UCF_NO_CONTACT)) { /* says nothing of the person: nothing is learnt from it */
        return;
    }
    /* Within 30 % of the usual interval; 19 % after a bad beat, whose upstroke may have been false. */
    const bool regular =
        close_to(beat->interval, self->interval, after_good ? 77 : 48) && beat->interval >= UCF_SECOND / 5;
    const bool steady = smooth && shape->range >> 1 <= self->range && self->range >> 1 <= shape->range;
    const bool like = beat->likeness >= LIKE;
    int32_t eighths = 0;
    if (steady && like && regular) {
        self->trust += beat->likeness >= SAME ? TRUSTED : (beat->likeness >= VERY_LIKE ? 3 : 1);
        self->tenure += beat->period;
        eighths = 1;
    } else {
        self->trust -= steady && like ? 0 : 2;
        self->tenure -= beat->period;
        /* A new shape or rate that has outlasted the old one's tenure takes its place. */
        if (self->tenure <= 0 && steady && close_to(beat->period, self->period, 40) &&
            correlation(outline, self->previous) >= TWIN) {
            self->trust = TRUSTED / 2;
            self->interval = beat->period;
            eighths = 8;
        }
    }
    if (like && beat->interval != UCF_NONE) {
        const int32_t most = ucf_min(beat->interval, self->interval) >> (regular ? 4 : 5);
        self->interval += ucf_clamp(ucf_shr(beat->interval - self->interval, 1), -most, most);
    }
    learn(self, outline, eighths);
    self->trust = ucf_clamp(self->trust, 0, MOST_TRUST);
    self->tenure = ucf_clamp(self->tenure, 0, MOST_TENURE);
    self->range = shape->range;
    self->period = beat->period;
    beat->flags |= (steady && self->trust >= TRUSTED ? 0 : UCF_NOISE) | (like ? 0 : UCF_ODD_SHAPE) |
                   (regular ? 0 : UCF_IRREGULAR);
}
