#include "uncuff/transit.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "fixed.h"
#include "uncuff/types.h"

#define TAPS 64                          /* four standard deviations at the highest order */
#define SMOOTH_MAX (16 * UCF_SAMPLE_MAX) /* under 2^28 */

static int32_t bounded(int32_t x) {
    return ucf_clamp(x, -SMOOTH_MAX, SMOOTH_MAX);
}

/* Half of a binomial kernel, the Gaussian of whole numbers, summing to 2^15. Returns its length. */
static int make_kernel(uint16_t *weights, int32_t order) {
    int32_t weight = INT32_C(1) << 19;
    int32_t total = weight;
    int taps = 1;
    for (int32_t k = 1; k < TAPS && weight > 0; k++) {
        weight = ucf_div(weight * (order - k + 1), order + k);
        total += 2 * weight;
    }
    weight = INT32_C(1) << 19;
    weights[0] = 32768U;
    for (; taps < TAPS; taps++) {
        weight = ucf_div(weight * (order - taps + 1), order + taps);
        weights[taps] = (uint16_t)((ucf_ratio(weight, total, 16) + 1) >> 1);
        if (weights[taps] == 0) {
            break;
        }
        weights[0] = (uint16_t)(weights[0] - 2U * weights[taps]);
    }
    return taps;
}

static int32_t smoothed(const int32_t *in, int32_t n, int32_t i, const uint16_t *weights, int taps) {
    int64_t sum = 0; /* of samples made positive: under 2^40 */
    for (int k = 1 - taps; k < taps; k++) {
        const int32_t sample = in[i + ucf_clamp(k, -i, n - 1 - i)];
        if (sample == UCF_NONE) {
            return UCF_NONE;
        }
        sum += (int64_t)weights[ucf_abs(k)] *
               (ucf_clamp(sample, -UCF_SAMPLE_MAX, UCF_SAMPLE_MAX) + UCF_SAMPLE_MAX);
    }
    return (int32_t)((sum + 1024) >> 11) - SMOOTH_MAX;
}

void ucf_transit_smooth(const int32_t *in, int32_t *out, int32_t n, int32_t order) {
    uint16_t weights[TAPS];
    const int taps = make_kernel(weights, ucf_clamp(order, 0, UCF_TRANSIT_ORDER_MAX));
    for (int32_t i = 0; i < n; i++) {
        out[i] = smoothed(in, n, i, weights, taps);
    }
}

/* Looks outward, so that most samples are ruled out by a neighbour. */
static int32_t prominence(const int32_t *sample, int32_t reach) {
    int32_t low = *sample;
    for (int32_t k = 1; k <= reach && low != UCF_NONE; k++) {
        if (sample[-k] >= *sample || sample[k] > *sample) {
            return 0;
        }
        low = sample[-k] == UCF_NONE || sample[k] == UCF_NONE ? UCF_NONE
                                                              : ucf_min(low, ucf_min(sample[-k], sample[k]));
    }
    return low == UCF_NONE ? UCF_NONE : (bounded(*sample) - bounded(low)) >> 1;
}

void ucf_transit_sparsify(const int32_t *in, int32_t *out, int32_t n, int32_t reach) {
    for (int32_t i = 0; i < n; i++) {
        if (in[i] == UCF_NONE) {
            out[i] = UCF_NONE;
        } else {
            out[i] = i < reach || n - i <= reach ? 0 : prominence(in + i, reach);
        }
    }
}

static bool any_lost(const int32_t *values, int32_t n) {
    for (int32_t i = 0; i < n; i++) {
        if (values[i] == UCF_NONE) {
            return true;
        }
    }
    return false;
}

/* The top of a parabola through the highest sum and its neighbours. */
static int32_t best_lag(const int64_t *sums, int32_t lags) {
    int32_t best = 0;
    for (int32_t k = 1; k < lags; k++) {
        if (sums[k] > sums[best]) {
            best = k;
        }
    }
    if (best == 0 || best == lags - 1) {
        return UCF_NONE;
    }
    int64_t up = sums[best] - sums[best - 1];
    int64_t down = sums[best] - sums[best + 1];
    while (up + down > UCF_LIMIT) {
        up >>= 1;
        down >>= 1;
    }
    return 256 * best + ucf_ratio((int32_t)(up - down), (int32_t)(up + down), 7);
}

int32_t ucf_transit_correlate(const int32_t *ecg, const int32_t *ppg, int32_t n, int32_t lags, bool sparse,
                              int64_t *sums) {
    if (ucf_min(n, lags) < 1 || ucf_max(n, lags) > UCF_TRANSIT_WINDOW_MAX || any_lost(ppg, n) ||
        any_lost(ecg, n + lags - 1)) {
        return UCF_NONE;
    }
    int32_t low = SMOOTH_MAX;
    int32_t high = -SMOOTH_MAX;
    for (int32_t i = 0; i < n; i++) {
        low = ucf_min(low, bounded(ppg[i]));
        high = ucf_max(high, bounded(ppg[i]));
    }
    /* The PPG is brought to 15 bits, so `total` stays under 2^30 and each sum under 2^58. */
    const int shift = ucf_excess(high - low, 15);
    int32_t total = 0;
    for (int32_t i = 0; i < n && !sparse; i++) {
        total += (bounded(ppg[i]) - low) >> shift;
    }
    const int32_t mean = ucf_div(total, n);
    ucf_zero(sums, (size_t)lags * sizeof *sums);
    for (int32_t i = 0; i < n; i++) {
        const int32_t weight = ((bounded(ppg[i]) - low) >> shift) - mean;
        for (int32_t k = 0; k < lags && weight != 0; k++) {
            sums[k] += (int64_t)weight * bounded(ecg[i + lags - 1 - k]);
        }
    }
    return best_lag(sums, lags);
}

/* By counting, which needs no scratch memory: the lowest value that half of all are at or below. */
static int32_t median(const int32_t *values, int32_t n) {
    int32_t best = INT32_MAX;
    for (int32_t i = 0; i < n; i++) {
        int32_t lead = 0;
        for (int32_t k = 0; k < n; k++) {
            if (values[k] != UCF_NONE) {
                lead += values[k] <= values[i] ? 1 : -1;
            }
        }
        if (values[i] != UCF_NONE && lead >= 0) {
            best = ucf_min(best, values[i]);
        }
    }
    return best;
}

void ucf_transit_median(const int32_t *in, int32_t *out, int32_t n, int32_t reach) {
    for (int32_t i = 0; i < n; i++) {
        const int32_t before = ucf_clamp(reach, 0, i);
        const int32_t after = ucf_clamp(reach, 0, n - 1 - i);
        out[i] = in[i] == UCF_NONE ? UCF_NONE : median(in + i - before, before + 1 + after);
    }
}
