#include "uncuff/rpeak.h"

#include <stdbool.h>
#include <stdint.h>

#include "fixed.h"
#include "uncuff/types.h"

#define STEP_UHZ 100000000
#define STEP 128    /* in engine time */
#define SETTLE 7    /* steps: the length of the filter */
#define EDGE 5      /* steps after those in which a QRS may have lost its start */
#define HOLD 22     /* steps: short enough for 240 bpm, long enough for a QRS to displace its P wave */
#define T_WAVE 36   /* steps after an R peak in which its T wave is likely */
#define STALE 300   /* steps without an R peak after which `level` means nothing */
#define FAINTEST 24 /* height of an R wave of about five counts */

void ucf_rpeak_init(ucf_rpeak *r, int32_t rate_uhz) {
    ucf_zero(r, sizeof *r);
    r->origin = UCF_NONE;
    r->rate_uhz = r->left = rate_uhz;
    r->span = ucf_ratio(rate_uhz, STEP_UHZ, 8);
    r->shift = (int16_t)ucf_excess(r->span, 9);
    /* The first step is centred half a step after the start of the first sample, which is half a
     * sample before time 0. The filter delays by three steps, and bend[0] is from a step earlier. */
    r->time = ucf_later(-7 * STEP / 2, -ucf_ratio(STEP / 2, r->span, 8));
    r->settle = SETTLE + EDGE;
    r->pause = STALE;
    r->interval = 100;
}

/* The top of one lobe. It is the same lobe beat after beat, or arrival times would hop between R and S. */
static int32_t time_beat(ucf_rpeak *r) {
    const ucf_lobe *lobe = &r->lobe[r->side];
    const ucf_lobe *other = &r->lobe[r->side ^ 1];
    if (other->height - (lobe->height >> 2) <= lobe->height) {
        r->doubt = (uint8_t)(r->doubt - (r->doubt > 0));
    } else if (++r->doubt > r->seen >> 1) {
        r->doubt = 0;
        r->side ^= 1;
        lobe = other;
    } else if (other->height > 2 * lobe->height) {
        lobe = other; /* an ectopic beat of the opposite polarity */
    }
    r->seen = (uint8_t)(r->seen + (r->seen < 32));
    /* A parabola through three steps. The shift keeps the reference's product in a small integer. */
    const int32_t sum = lobe->up + lobe->down;
    const int shift = ucf_excess(sum, 20);
    return ucf_later(lobe->time, ucf_ratio(ucf_shr(lobe->up - lobe->down, shift), sum >> shift, 6));
}

/* The height that an R peak needs now. It falls as the next beat comes due. */
static int32_t threshold(const ucf_rpeak *r) {
    int32_t share = 48; /* of 256 */
    if (8 * r->pause < 7 * r->interval) {
        share = 2 * r->pause < r->interval ? 128 : 80;
    }
    return ucf_max(ucf_part(r->level, share) + 2 * r->noise, r->pause < T_WAVE ? r->last >> 1 : FAINTEST);
}

int32_t ucf_rpeak_finish(ucf_rpeak *r) {
    const int32_t height = r->height;
    int32_t time = UCF_NONE;
    /* A candidate cut short by the end of a recording has not reached its trough. */
    if (r->age >= HOLD || r->credit == 0) {
        r->noise += ucf_shr(r->trough - r->noise, r->credit == 0 && r->trough > r->noise ? 0 : 2);
    }
    if (r->trough < r->noise >> 3) {
        r->noise = 8 * r->trough; /* an artefact has passed */
    }
    const bool clear = height >> 2 > 3 * r->noise;
    if ((clear || r->credit > 0) && height > threshold(r) && (r->lobe[0].height | r->lobe[1].height) != 0) {
        /* One artefact raises the level by a quarter at most. */
        r->level += ucf_shr(ucf_min(height - r->level, r->level), 2);
        if (r->pause == STALE) {
            r->level = height;
        } else {
            r->interval = (int16_t)(r->interval + ucf_shr(r->pause - r->interval + 4, 3));
        }
        r->credit = (uint8_t)(clear ? ucf_min(r->credit + 2, 32) : r->credit - 1);
        r->last = height;
        r->pause = 0;
        time = r->cut ? UCF_NONE : time_beat(r);
    } else if (r->pause > r->interval + 50 || r->pause == STALE) {
        /* A beat is overdue: perhaps the gain fell. Credit falls faster, so noise is not taken instead. */
        r->level -= r->level >> 1;
        r->credit >>= 2;
    }
    r->height = r->trough = r->age = r->lobe[0].height = r->lobe[1].height = 0;
    return time;
}

/* Keeps bend[0] if it is the top of the highest lobe on its side. */
UCF_INLINE void follow_lobes(ucf_rpeak *r, int32_t next) {
    int32_t top = r->bend[0];
    int32_t before = r->bend[1];
    ucf_lobe *lobe = r->lobe;
    r->bend[1] = top;
    r->bend[0] = next;
    if (top < 0) {
        top = -top;
        before = -before;
        next = -next;
        lobe++;
    }
    if (top > lobe->height && top >= before && top >= next) {
        lobe->height = top;
        lobe->up = top - before;
        lobe->down = top - next;
        lobe->time = r->time;
    }
    r->time = ucf_later(r->time, STEP);
}

/* Ends a step: how much its area exceeds the last one's, within +-2^24. Sums stay under 31 * 2^25. */
UCF_INLINE int32_t next_slope(ucf_rpeak *r) {
    /* The share of the latest sample that belongs to the next step: 687 = 2^36 / 10^8. */
    const int32_t over = ((-r->left >> 12) * 687) >> 16;
    const int32_t area = r->area - ucf_part(r->rise, over);
    const int32_t slope = ucf_shr(area + r->carry, r->shift);
    r->carry = ucf_part(r->rise, r->span) - area;
    r->left += r->rate_uhz;
    r->origin += r->rise;
    r->rise = r->area = 0;
    return ucf_clamp(slope, -UCF_SAMPLE_MAX, UCF_SAMPLE_MAX);
}

/* [1 1] removes 50 Hz, and [1 13/8 1] the 40 Hz that 60 Hz folds to. The bend stays under 15 * 2^24. */
UCF_INLINE int32_t next_bend(ucf_rpeak *r, int32_t slope) {
    const int32_t pair = slope + r->slope;
    const int32_t smooth = pair + ucf_shr(13 * r->pair[0], 3) + r->pair[1];
    const int32_t bend = r->smooth[1] - smooth;
    r->slope = slope;
    r->pair[1] = r->pair[0];
    r->pair[0] = pair;
    r->smooth[1] = r->smooth[0];
    r->smooth[0] = smooth;
    return bend;
}

static int32_t step(ucf_rpeak *r) {
    int32_t bend = next_bend(r, next_slope(r));
    if (r->lost < 3) {
        r->lost++;
    }
    if (r->lost == 3) {
        /* Too long a gap to bridge. The signal may return at any height. */
        r->origin = UCF_NONE;
        r->settle = SETTLE + EDGE;
        r->envelope = r->bend[0] = 0;
        if (r->age < SETTLE) {
            r->cut = 1;
        }
    }
    if (r->settle > 0 && r->settle-- > EDGE) {
        bend = 0;
    }
    follow_lobes(r, bend);
    const int32_t envelope = r->envelope = (r->envelope + ucf_abs(bend)) >> 1;
    if (envelope > r->height) {
        r->height = r->trough = envelope;
        r->age = 0;
        r->cut = r->settle;
    }
    r->trough = ucf_min(r->trough, envelope);
    /* No beat is overdue in a gap, so the level outlasts it. */
    if (r->pause < (r->lost == 3 ? r->interval : STALE)) {
        r->pause++;
    }
    return ++r->age < HOLD ? UCF_NONE : ucf_rpeak_finish(r);
}

int32_t ucf_rpeak_push(ucf_rpeak *r, int32_t sample) {
    if (sample != UCF_NONE) {
        sample = ucf_clamp(sample, -UCF_SAMPLE_MAX, UCF_SAMPLE_MAX);
        if (r->origin == UCF_NONE) {
            r->origin = sample;
        }
        r->rise = sample - r->origin;
        r->lost = 0;
    }
    r->area += r->rise;
    r->left -= STEP_UHZ;
    return r->left > 0 ? UCF_NONE : step(r);
}
