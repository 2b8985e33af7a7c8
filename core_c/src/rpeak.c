#include "uncuff/rpeak.h"

#include "fixed.h"

#define STEP_UHZ 100000000L

void ucf_rpeak_init(ucf_rpeak *r, int32_t rate_uhz) {
    ucf_zero(r, sizeof *r);
    r->rate_uhz = r->left = rate_uhz;
    r->span = ucf_ratio(rate_uhz, STEP_UHZ, 8);
    r->origin = UCF_NONE;
    r->time = ucf_later(-576, -ucf_div(16384, r->span));
}

int32_t ucf_rpeak_finish(ucf_rpeak *r) {
    int32_t height = r->height, time = UCF_NONE;
    if (height > r->span >> 4 && height > r->level >> (r->last < 36 + 20 ? 1 : 2)) {
        r->level += ucf_shr(height - r->level, 2);
        r->polarity = ucf_clamp(r->polarity + (r->lobe[1] > r->lobe[0] ? 1 : -1), -16, 16);
        time = r->lobe_time[r->polarity > 0];
        r->last = r->age;
    } else if (r->last > 150) {
        r->level >>= 1;
    }
    r->height = r->age = r->lobe[0] = r->lobe[1] = 0;
    return time;
}

static int32_t step(ucf_rpeak *r, int32_t slope) {
    int32_t *t = r->taps;
    int32_t pair = slope + t[0];
    int32_t smooth = pair + t[2] + t[1] + ucf_shr(t[1], 1) + ucf_shr(t[1], 3);
    int32_t bend = t[4] - smooth, top = t[5], before = t[6];
    int side = top < 0;
    t[0] = slope;
    t[2] = t[1];
    t[1] = pair;
    t[4] = t[3];
    t[3] = smooth;
    t[6] = top;
    t[5] = bend;
    r->time = ucf_later(r->time, 128);
    if (ucf_abs(top) > r->lobe[side] && (side ? top <= bend : top >= bend)) {
        r->lobe[side] = ucf_abs(top);
        r->lobe_time[side] = ucf_later(
            r->time, ucf_clamp(ucf_ratio(bend - before, 2 * top - bend - before, 6), -64, 64));
    }
    r->envelope += ucf_shr(ucf_abs(bend) - r->envelope, 2);
    r->last += r->last < 1000;
    if (r->envelope > r->height) {
        r->height = r->envelope;
        r->age = 0;
    }
    return ++r->age < 20 ? UCF_NONE : ucf_rpeak_finish(r);
}

int32_t ucf_rpeak_push(ucf_rpeak *r, int32_t sample) {
    int32_t over, slope;
    if (sample != UCF_NONE) {
        sample = ucf_clamp(sample, -UCF_SAMPLE_MAX, UCF_SAMPLE_MAX);
        if (r->origin == UCF_NONE) {
            r->origin = sample;
        }
        r->rise = sample - r->origin;
    }
    r->area += r->rise;
    r->left -= STEP_UHZ;
    if (r->left > 0) {
        return UCF_NONE;
    }
    over = ((-r->left >> 12) * 687) >> 16;
    r->left += r->rate_uhz;
    r->area -= ucf_part(r->rise, over);
    slope = r->area + r->lost;
    r->lost = r->rise * (r->span >> 8) + ucf_part(r->rise, r->span & 255) - r->area;
    r->origin += r->rise;
    r->rise = r->area = 0;
    return step(r, ucf_clamp(slope, -UCF_SAMPLE_MAX, UCF_SAMPLE_MAX));
}
