#include "uncuff/detector.h"

#include "fixed.h"

#ifndef P
#define P(i, value) (value)
#endif

/* Half a count a tick: weaker pulses drown in the steps of the ADC. */
#define WEAKEST P(0, 8)

void ucf_detector_init(ucf_detector *self) {
    ucf_zero(self, sizeof *self);
    self->pause = 255;
    self->usual = 40 * 16;
}

/* High where a diastolic wave is due, and low where the next beat is. */
static int32_t threshold(const ucf_detector *self) {
    const int32_t pause = self->pause * 16;
    const int32_t early = ucf_min(ucf_part(self->usual, P(1, 150)), P(2, 26) * 16);
    if (self->pause <= UCF_HOLD) {
        return UCF_LIMIT;
    }
    if (pause < early) {
        return ucf_part(self->last, P(3, 140));
    }
    const int32_t lower = ucf_min(self->last, self->level);
    return ucf_part(lower, pause < ucf_part(self->usual, P(4, 200)) ? P(5, 80) : P(6, 50));
}

static void confirm(ucf_detector *self) {
    const int32_t interval = (self->pause - self->age) * 16;
    if (interval < 128 * 16) {
        self->usual += ucf_shr(ucf_clamp(interval - self->usual, -P(7, 128), P(8, 128)), P(9, 2));
    }
    if (self->level < WEAKEST) {
        self->level = self->candidate;
    }
    /* One artefact raises the level by little. */
    self->level += ucf_shr(ucf_min(self->candidate - self->level, P(10, 2) * self->level), P(11, 2));
    self->last = self->candidate;
    self->pause = self->age;
    self->candidate = 0;
}

bool ucf_detector_step(ucf_detector *self, const ucf_wave *wave, int32_t tick, bool hurry) {
    /* Within +-(2^27 + 128), as is the drift without its fraction; a climb is within twice that. */
    const int32_t rise = ucf_shr(wave->level[tick & wave->mask] - wave->level[(tick - 4) & wave->mask], 2);
    const int32_t climb = rise - ucf_shr(self->drift, 2);
    self->pause = ucf_min(self->pause + 1, 255);
    if (self->blank > 0) {
        self->blank--;
        self->rising = 0;
        self->climb = UCF_LIMIT;
    } else {
        const int32_t reach = self->level + WEAKEST;
        self->drift += ucf_shr(ucf_clamp(climb, -reach, reach) + (1 << P(12, 3)) / 2, P(12, 3));
        if (self->rising && climb < self->climb && self->climb > self->candidate && self->climb >= WEAKEST &&
            (self->candidate != 0 || self->climb > threshold(self))) {
            self->candidate = self->climb;
            self->age = 0;
        }
        self->rising = climb >= self->climb;
        self->climb = climb;
    }
    if (self->candidate == 0) {
        if (self->pause * 16 >
            ucf_part(self->usual, P(13, 192)) * 2) { /* overdue: the pulse may have shrunk */
            self->level -= (self->level + (1 << P(14, 4)) - 1) >> P(14, 4);
        }
        return false;
    }
    self->age++;
    if (self->age < P(15, UCF_HOLD) && !hurry) {
        return false;
    }
    confirm(self);
    return true;
}
