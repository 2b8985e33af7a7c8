#include "uncuff/arrival.h"

#include <stdbool.h>
#include <stdint.h>

#include "fixed.h"
#include "uncuff/types.h"

#define SHORTEST 1024 /* 0.08 s */
#define LONGEST 16640 /* 1.3 s */
#define USUAL 4096    /* 0.32 s: between a board's lag and a bedside monitor's */
#define GATE 1024     /* a beat fits the lag when it is within 0.08 s of it */
#define WORST 512     /* one interval counts as 0.04 s wrong at most */
#define MIDDLE 3
#define TRUSTED 12
#define UNTIMED (UCF_NO_CONTACT | UCF_NOISE | UCF_GAP)

void ucf_arrival_init(ucf_arrival *a) {
    ucf_zero(a, sizeof *a);
    a->home = USUAL;
}

void ucf_arrival_add(ucf_arrival *a, int32_t r_time) {
    for (int i = UCF_ARRIVAL_PEAKS - 1; i > 0; i--) {
        a->peaks[i] = a->peaks[i - 1];
    }
    a->peaks[0] = r_time;
    a->count += a->count < UCF_ARRIVAL_PEAKS;
}

static int count_after(const ucf_arrival *a, int32_t time) {
    int i = 0;
    while (i < a->count && ucf_since(a->peaks[i], time) > 0) {
        i++;
    }
    return i;
}

int32_t ucf_arrival_before(const ucf_arrival *a, int32_t time) {
    int i = count_after(a, time);
    return i < a->count ? a->peaks[i] : UCF_NONE;
}

int32_t ucf_arrival_after(const ucf_arrival *a, int32_t time) {
    int i = count_after(a, time);
    return i > 0 ? a->peaks[i - 1] : UCF_NONE;
}

/* From R peak i to `time`, or UCF_NONE if there is no such peak or no pulse takes that long. */
static int32_t lag_of(const ucf_arrival *a, int i, int32_t time) {
    const int32_t lag = i >= 0 && i < a->count ? ucf_since(time, a->peaks[i]) : 0;
    return lag >= SHORTEST && lag <= LONGEST ? lag : UCF_NONE;
}

/* Scores the paired R peak and its neighbours on one more interval. Returns the one to follow. */
static int best_peak(ucf_arrival *a, int paired, const ucf_beat *beat) {
    int best = MIDDLE;
    for (int k = 0; k < UCF_ARRIVAL_CHOICES; k++) {
        const int i = paired + k - MIDDLE;
        const bool possible = lag_of(a, i, beat->time) != UCF_NONE;
        int32_t error = WORST;
        if (possible && i + 1 < a->count) {
            error = ucf_min(ucf_abs(ucf_since(a->peaks[i], a->peaks[i + 1]) - beat->interval), WORST);
        }
        a->misfit[k] = (int16_t)(a->misfit[k] - (a->misfit[k] >> 5) + error);
        if (possible && (best == MIDDLE || a->misfit[k] < a->misfit[best]) && k != MIDDLE) {
            best = k;
        }
    }
    /* The more trust, the wider the margin. */
    return 2 * (int32_t)a->misfit[best] + 128 * a->trust < a->misfit[MIDDLE] ? paired + best - MIDDLE
                                                                             : paired;
}

static void follow(ucf_arrival *a, int32_t lag) {
    a->lag = lag;
    a->trust = 2;
    ucf_zero(a->misfit, sizeof a->misfit);
}

int32_t ucf_arrival_pair(ucf_arrival *a, const ucf_beat *beat) {
    const int32_t expected = a->trust > 0 ? a->lag : a->home;
    int32_t pat = UCF_NONE;
    int paired = 0;
    /* Peaks from before a long lead-off would look recent again once the clock has wrapped. */
    while (a->count > 0 && ucf_abs(ucf_since(beat->time, a->peaks[a->count - 1])) > 16 * UCF_SECOND) {
        a->count--;
    }
    for (int i = 0; i < a->count; i++) {
        const int32_t lag = lag_of(a, i, beat->time);
        if (ucf_abs(lag - expected) < ucf_abs(pat - expected)) {
            pat = lag;
            paired = i;
        }
    }
    const bool fits = ucf_abs(pat - expected) < GATE;
    if (pat == UCF_NONE || (beat->flags & UNTIMED) != 0) {
        /* Such a beat teaches nothing. */
    } else if (a->trust == 0) {
        follow(a, pat);
    } else if (!fits) {
        a->trust--;
    } else {
        a->trust = ucf_min(a->trust + 2, 16);
        a->lag += ucf_shr(pat - a->lag, 2);
        const int best = beat->interval == UCF_NONE ? paired : best_peak(a, paired, beat);
        if (best != paired) {
            follow(a, lag_of(a, best, beat->time));
        }
    }
    if (!fits || a->trust < TRUSTED) {
        return UCF_NONE;
    }
    a->home = a->lag;
    return pat;
}
