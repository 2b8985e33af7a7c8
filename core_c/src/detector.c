#include "uncuff/detector.h"

#include "fixed.h"

/* Half a count a tick: weaker pulses drown in the steps of the ADC. */
#define WEAKEST 8
/* The shortest hold and pause, in ticks. 240 bpm is 12.5 ticks a beat. */
#define SHORTEST 10

void ucf_detector_init(ucf_detector *self) {
    ucf_zero(self, sizeof *self);
    self->pause = 255;
    self->usual = UCF_FIRST_PAUSE;
    self->blank = 5; /* an upstroke cut by the start would be placed before it */
}

/* High where a diastolic wave is due, and low where the next beat is. */
static int32_t threshold(const ucf_detector *self, int32_t weak) {
    if (self->pause <= SHORTEST) {
        return UCF_LIMIT;
    }
    if (self->pause < 20 && self->pause * 16 < self->usual * 169 >> 8) {
        return ucf_part(ucf_max(self->last, self->level), 200);
    }
    if (self->pause * 16 < self->usual * 154 >> 8) {
        return ucf_part(self->level, 80);
    }
    if (self->repeat == 128) { /* a lone upstroke, which may have been a finger put on, sets no level */
        return 0;
    }
    /* Lower still once the pulse has shrunk; before that, a ripple in a pause would pass for a beat. */
    return ucf_part(self->level, self->last < weak ? 6 : 28);
}

/* Weighs the maximum at the tick before against the candidate. Timing counts for more after a weak beat. */
UCF_NOINLINE static void consider(ucf_detector *self) {
    const int32_t weak = ucf_part(self->level, 160);
    const int32_t off = ucf_abs(self->pause * 16 - self->usual);
    const int32_t weight = ucf_max(256 - (off * (self->last < weak ? 192 : 46) >> 8), 108);
    /* A jolt far steeper than a pulse is no likelier to be one. */
    const int32_t capped = ucf_min(self->climb, 3 * self->level + WEAKEST);
    const int32_t merit = ucf_part(capped, weight * weight >> 8) + (self->climb >> 3);
    const int32_t bid = self->age < SHORTEST ? merit : ucf_part(merit, 192);
    /* Two like upstrokes within one hold: the rate has leapt, and the hold would hide that for good. */
    if (self->candidate > weak && self->age >= SHORTEST &&
        ucf_abs(self->climb - self->candidate) < self->climb >> 3) {
        self->usual -= self->usual >> 2;
    }
    if (self->candidate == 0 ? self->climb > threshold(self, weak) : bid > self->merit) {
        const int32_t share = ucf_min(self->climb, self->last) < weak ? 150 : 90;
        self->hold = ucf_clamp(self->usual * share >> 12, SHORTEST, 40);
        self->candidate = self->climb;
        self->merit = merit;
        self->age = 0;
    }
}

bool ucf_detector_confirm(ucf_detector *self) {
    if (self->candidate == 0) {
        return false;
    }
    /* Weak upstrokes do not count toward the usual pause, or a diastolic wave taken once would be due again.
     */
    self->span = ucf_min(self->span + self->pause - self->age, 128);
    if (self->candidate > ucf_max(self->level, self->last) >> 1) {
        if (self->span < 128) {
            const int32_t off = self->span * 16 - self->usual;
            /* A span that repeats is a new rate; a lone one may be a missed or an early beat. */
            const bool repeats = ucf_abs(self->span - self->repeat) <= self->span >> 4;
            self->usual += ucf_shr(repeats ? off : ucf_clamp(off, -128, 128), 3);
        }
        self->repeat = self->span;
        self->span = 0;
    }
    /* The level rises fast, though one jolt lifts it only threefold, and falls fast after two weak beats. */
    const int32_t change = self->candidate - self->level;
    if (self->level < WEAKEST) {
        self->level = self->candidate;
    } else if (change > 0) {
        self->level += ucf_min(change >> 1, 2 * self->level);
    } else {
        self->level += ucf_part(change, ucf_max(self->candidate, self->last) < self->level >> 1 ? 128 : 24);
    }
    self->last = self->candidate;
    self->pause = self->age;
    self->candidate = 0;
    return true;
}

bool ucf_detector_step(ucf_detector *self, int32_t rise, bool hurry) {
    /* The drift, without its fraction, stays within the bounds of rise / 4; so a climb is about 2^28 at most.
     */
    const int32_t climb = ucf_shr(rise, 2) - ucf_shr(self->drift, 2);
    if (self->pause < 255) {
        self->pause++;
    }
    if (self->blank > 0) {
        self->blank--;
        self->rising = 0;
        self->climb = UCF_LIMIT;
    } else {
        const int32_t reach = self->level + WEAKEST;
        self->drift += ucf_shr(ucf_clamp(climb, -reach, reach) * 3 + 8, 4);
        if (self->rising && climb < self->climb && self->climb >= WEAKEST) {
            consider(self);
        }
        self->rising = climb >= self->climb;
        self->climb = climb;
    }
    if (self->candidate == 0) {
        if (self->pause * 32 > self->usual * 3) { /* overdue by half: the pulse may have shrunk */
            self->level -= (self->level + 31) >> 5;
        }
        return false;
    }
    return (++self->age >= self->hold || hurry) && ucf_detector_confirm(self);
}
