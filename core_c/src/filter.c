#include "uncuff/filter.h"

#include "fixed.h"

#define TICK_UHZ INT32_C(50000000)

void ucf_filter_init(ucf_filter *self, int32_t rate_uhz) {
    ucf_zero(self, sizeof *self);
    self->rate_uhz = rate_uhz;
    self->reciprocal = ucf_div(536870912L, rate_uhz >> 15);
    self->split = ucf_excess(ucf_div(79999999L, rate_uhz), 0);
    /* A change lies half way between its two samples, and the first sample is at time 0. */
    self->phase = (TICK_UHZ >> (self->split + 1)) - TICK_UHZ;
    self->tick = UCF_TICK_MASK - 1;
}

/* The first sample stands for all time before it. */
static void start(ucf_channel *channel, int32_t level) {
    channel->started = true;
    channel->out = level;
    channel->near = level;
    channel->far = level;
    channel->last = level;
}

/* Each tick takes as much of a change as its triangle has area after it. `place` is 0..256 past `near`. */
UCF_INLINE void deposit(ucf_channel *channel, int32_t change, int32_t place) {
    channel->near += ucf_part(change, ((256 - place) * (256 - place) + 256) >> 9);
    channel->far += change - ucf_part(change, (place * place + 256) >> 9);
    channel->last += change;
}

UCF_INLINE void advance(ucf_channel *channel) {
    channel->out = channel->near;
    channel->near = channel->far;
    channel->far = channel->last;
}

int ucf_filter_push(ucf_filter *self, int32_t ppg, int32_t red) {
    /* Levels have 4 fraction bits and split is 2 at most, so these shifts lose nothing. */
    int32_t ppg_change = 0;
    int32_t red_change = 0;
    if (ppg != UCF_NONE) {
        if (!self->ppg.started) {
            start(&self->ppg, ppg * 16);
            self->older = ppg * 16;
            for (int i = 0; i < UCF_RING; i++) {
                self->ring[i] = ppg * 16;
            }
        }
        ppg_change = ucf_shr(ppg * 16 - self->ppg.last, (int)self->split);
    }
    if (red != UCF_NONE) {
        if (!self->red.started) {
            start(&self->red, red * 16);
        }
        red_change = ucf_shr(red * 16 - self->red.last, (int)self->split);
    }
    int ticks = 0;
    for (int left = 1 << self->split; left > 0; left--) {
        /* The phase is negative only during the first sample, which changes nothing. */
        const int32_t place = (ucf_max(self->phase, 0) >> 15) * self->reciprocal >> 21;
        deposit(&self->ppg, ppg_change, place);
        if (red_change != 0) {
            deposit(&self->red, red_change, place);
        }
        self->phase += TICK_UHZ >> self->split;
        if (self->phase >= self->rate_uhz) {
            self->phase -= self->rate_uhz;
            self->tick = (self->tick + 1) & UCF_TICK_MASK;
            self->ring[self->tick & (UCF_RING - 1)] =
                ucf_shr(ucf_shr(self->older + self->ppg.near, 1) + self->ppg.out, 1);
            self->older = self->ppg.out;
            advance(&self->ppg);
            advance(&self->red);
            ticks++;
        }
    }
    return ticks;
}
