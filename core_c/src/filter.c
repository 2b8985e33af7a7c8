#include "uncuff/filter.h"

#include "fixed.h"

#define TICK_UHZ INT32_C(50000000)

void ucf_filter_init(ucf_filter *self, int32_t rate_uhz, bool inverted) {
    ucf_zero(self, sizeof *self);
    self->gain = inverted ? -16 : 16;
    self->rate_uhz = rate_uhz;
    self->reciprocal = ucf_div(536870912, rate_uhz >> 15);
    self->split = ucf_excess(ucf_div(79999999, rate_uhz), 0);
    self->step = TICK_UHZ >> self->split;
    /* A change lies half way between its two samples, and the first sample is at time 0. */
    self->phase = (self->step >> 1) - TICK_UHZ;
    self->tick = UCF_TICK_MASK - 1;
}

/* The first sample stands for all time before it. */
static void start(ucf_filter *self, int32_t level) {
    self->started = 1;
    self->direct = self->split == 0;
    self->older = level;
    self->out = level;
    self->near = level;
    self->far = level;
    self->last = level;
    for (int i = 0; i < UCF_RING; i++) {
        self->ring[i] = level;
    }
}

/* Each tick takes as much of a change as its triangle has area after it.
 */
int ucf_filter_step(ucf_filter *self, int32_t change) {
    /* The phase is negative only during the first sample, whose change is 0. */
    const int32_t place = (int32_t)(((uint32_t)self->phase >> 15) * (uint32_t)self->reciprocal >> 21);
    const int32_t missed = (place * place + 256) >> 9; /* by the far tick, of 256 */
    const int32_t high = ucf_shr(change, 8);           /* as in ucf_part() */
    const int32_t low = change & 255;
    self->far += change - high * missed - ((low * missed) >> 8);
    self->near += high * (missed + 128 - place) + ((low * (missed + 128 - place)) >> 8);
    self->last += change;
    self->phase += self->step;
    if (self->phase < self->rate_uhz) {
        return 0;
    }
    self->phase -= self->rate_uhz;
    self->tick = (self->tick + 1) & UCF_TICK_MASK;
    self->ring[self->tick & (UCF_RING - 1)] = ucf_shr(ucf_shr(self->older + self->near, 1) + self->out, 1);
    self->older = self->out;
    self->out = self->near;
    self->near = self->far;
    self->far = self->last;
    return 1;
}

int ucf_filter_push(ucf_filter *self, int32_t sample) {
    int32_t change = 0;
    if (sample != UCF_NONE) {
        if (!self->started) {
            start(self, sample * self->gain);
        }
        change = ucf_shr(sample * self->gain - self->last, (int)self->split); /* exact: split is 2 at most */
    }
    int ticks = 0;
    for (int left = 1 << self->split; left > 0; left--) {
        ticks += ucf_filter_step(self, change);
    }
    return ticks;
}
