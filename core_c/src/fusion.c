#include "uncuff/fusion.h"

#include "fixed.h"
#include "weights.h"

#define ARRIVAL (UCF_F_ARRIVAL - UCF_F_SECTIONS)
#define HORIZON_S 1024 /* pressure settles toward the person's mean for this long after a reading */
#define HORIZON 1291   /* doublings(HORIZON_S) */
/* The prior on a person's readings, in mmHg^2 with 8 fraction bits. */
#define SPREAD 131072L /* 512, among people and over time */
#define DRIFT 20       /* of which two readings share this much less for each doubling of the time between */
#define ASIDE 536870912L /* 2^21, in a reading that is set aside */
#define NOISE 1024       /* 4, in a reading alone */

/* log2(1 + seconds / 32) with 8 fraction bits, below 2^13. */
static int32_t doublings(int32_t seconds) {
    return (ucf_log2(ucf_abs(seconds) + 32) >> 4) - 1280;
}

/* How far each feature lies from the origin: usual changes with 6 fraction bits, within +-2047. */
static void measure(const ucf_fusion *self, const int16_t *feature, const ucf_features *features,
                    int16_t *offset) {
    for (int f = 0; f < UCF_FUSED; f++) {
        int32_t x = ucf_feature_change(feature[f + UCF_F_SECTIONS], self->origin[f], f + UCF_F_SECTIONS);
        x = x == UCF_NONE ? 0 : ucf_shr(x * ucf_weights.scale[f] + 2048, 12);
        if (f == ARRIVAL) {
            x += ucf_mul(x * ucf_weights.steady, ucf_max(-features->sawtooth.evidence, 0), 17);
        } else {
            x = ucf_shr(x + ucf_clamp(x, -128, 128), 1); /* half the slope beyond two usual changes */
        }
        offset[f] = (int16_t)ucf_clamp(x, -2047, 2047);
    }
}

/* In 0.1 mmHg. The sum is below 13 * 2^26. */
static int32_t weigh(const int16_t *weight, const int16_t *offset) {
    int32_t sum = 512;
    for (int f = 0; f < UCF_FUSED; f++) {
        sum += (int32_t)weight[f] * offset[f];
    }
    return ucf_shr(sum, 10);
}

/* The variance among people of the weight of feature f, in mmHg^2 with 1 fraction bit. */
UCF_INLINE int32_t freedom(int f) {
    return f == ARRIVAL ? 12 : 1;
}

/* Starts from reading `anchor`, and writes what the population's weights leave unexplained of each. */
static void start(ucf_fusion *self, const ucf_reading *readings, int count, int anchor,
                  const ucf_features *features, int32_t (*rest)[2]) {
    int16_t offset[UCF_FUSED];
    self->anchor = anchor;
    ucf_copy(self->origin, readings[anchor].feature + UCF_F_SECTIONS, sizeof self->origin);
    for (int i = 0; i < count; i++) {
        measure(self, readings[i].feature, features, offset);
        for (int p = 0; p < 2; p++) {
            rest[i][p] = readings[i].pressure[p] - ucf_weights.mean[p] - weigh(ucf_weights.weight[p], offset);
        }
    }
}

/* A bit for each reading that one of the four nearest to it bears out. Two readings agree within 35 mmHg of
 * SBP, more with the time between them and the change that the features explain; DBP gets 3/4 of that. */
static unsigned borne_out(const ucf_reading *readings, int count, int32_t (*rest)[2]) {
    unsigned kept = 0;
    for (int i = 1; i < count; i++) {
        for (int j = i > 2 ? i - 2 : 0; j < i; j++) {
            const int32_t apart = rest[i][0] - rest[j][0];
            const int32_t limit = 350 + ((3 * doublings(readings[i].age - readings[j].age)) >> 5) +
                                  ucf_abs(readings[i].pressure[0] - readings[j].pressure[0] - apart);
            if (ucf_abs(apart) <= limit && 4 * ucf_abs(rest[i][1] - rest[j][1]) <= 3 * limit) {
                kept |= 1U << i | 1U << j;
            }
        }
    }
    if (kept == 0 && count == 2) { /* the likelier of the two */
        return ucf_abs(rest[1][0]) + ucf_abs(rest[1][1]) < ucf_abs(rest[0][0]) + ucf_abs(rest[0][1]) ? 2U
                                                                                                     : 1U;
    }
    return kept == 0 ? 255U : kept;
}

/* Row i of a lower triangle. */
UCF_INLINE int32_t *row(int32_t *triangle, int i) {
    return triangle + ((i * (i + 1)) >> 1);
}

/* x - a * b / 2^20, saturated. */
static int32_t less(int32_t x, int32_t a, int32_t b) {
    return ucf_clamp(x - ucf_mul(a, b, 20), -(int32_t)UCF_LIMIT, (int32_t)UCF_LIMIT);
}

static int32_t shared(int32_t seconds) {
    return (int32_t)SPREAD - DRIFT * doublings(seconds);
}

/* Turns `rest` into covariance^-1 rest, with 16 fraction bits, by an L D L' factorisation in place.
 * Returns the sum of the squared surprises in SBP after the first reading, in units of 1/25600. */
static int32_t solve(int32_t *covariance, int count, int32_t (*rest)[2]) {
    int32_t surprise = 0;
    for (int i = 0; i < count; i++) {
        const int32_t pivot = ucf_max(row(covariance, i)[i], NOISE);
        const int32_t unexplained = rest[i][0];
        /* From the last row up, so that column i still holds its old values in the rows above. */
        for (int j = count - 1; j > i; j--) {
            int32_t *lower = row(covariance, j);
            const int32_t factor = ucf_ratio(lower[i], pivot, 20);
            for (int k = i + 1; k <= j; k++) {
                lower[k] = less(lower[k], factor, row(covariance, k)[i]);
            }
            lower[i] = factor;
            for (int p = 0; p < 2; p++) {
                rest[j][p] = less(rest[j][p], factor, rest[i][p]);
            }
        }
        for (int p = 0; p < 2; p++) {
            rest[i][p] = ucf_ratio(rest[i][p], pivot, 16);
        }
        if (i > 0) {
            surprise += ucf_min(ucf_mul(unexplained, rest[i][0], 16), 409600L);
        }
    }
    for (int j = count - 1; j > 0; j--) {
        for (int i = 0; i < j; i++) {
            for (int p = 0; p < 2; p++) {
                rest[i][p] = less(rest[i][p], row(covariance, j)[i], rest[j][p]);
            }
        }
    }
    return surprise;
}

void ucf_fusion_fit(ucf_fusion *self, const ucf_reading *readings, int count, const ucf_features *features) {
    int32_t covariance[UCF_READINGS * (UCF_READINGS + 1) / 2];
    int32_t rest[UCF_READINGS][2];
    int16_t offset[UCF_FUSED];
    int16_t *const other = self->weight[1]; /* written last, so it lends its room */
    start(self, readings, count, 0, features, rest);
    const unsigned kept = borne_out(readings, count, rest);
    int anchor = 0;
    while (!((kept >> anchor) & 1U)) {
        anchor++;
    }
    start(self, readings, count, anchor, features, rest);
    int32_t *entry = covariance;
    for (int i = 0; i < count; i++) {
        measure(self, readings[i].feature, features, offset);
        for (int j = 0; j <= i; j++) {
            int32_t alike = 0; /* below 24 * 2^22 */
            measure(self, readings[j].feature, features, other);
            for (int f = 0; f < UCF_FUSED; f++) {
                alike += freedom(f) * offset[f] * other[f];
            }
            *entry++ = shared(readings[i].age - readings[j].age) + ucf_shr(alike, 5);
        }
        entry[-1] += (kept >> i) & 1U ? NOISE : (int32_t)ASIDE;
        rest[i][0] *= 256;
        rest[i][1] *= 256;
    }
    self->misfit = ucf_div(solve(covariance, count, rest), 100 * (int32_t)count);
    for (int p = 0; p < 2; p++) {
        int16_t *const weight = self->weight[p];
        int32_t settle = ucf_weights.mean[p] - readings[anchor].pressure[p];
        ucf_copy(weight, ucf_weights.weight[p], sizeof self->weight[p]);
        for (int i = 0; i < count; i++) {
            /* Below 2^17 * 2^30 / 2^24. */
            settle += ucf_mul(shared(readings[i].age - readings[anchor].age + HORIZON_S), rest[i][p], 24);
            measure(self, readings[i].feature, features, offset);
            for (int f = 0; f < UCF_FUSED; f++) {
                const int32_t learnt = ucf_mul(freedom(f) * offset[f], rest[i][p], 19);
                weight[f] = (int16_t)ucf_clamp(weight[f] + learnt, -32767, 32767);
            }
        }
        self->settle[p] = ucf_clamp(settle, -3000, 3000);
    }
}

void ucf_fusion_at(ucf_fusion *self, const ucf_reading *readings, const ucf_features *features,
                   int32_t *pressure, int32_t *variance) {
    const int16_t *now = features->now + UCF_F_SECTIONS;
    int16_t offset[UCF_FUSED];
    int32_t distance = 0;
    for (int f = 0; f < UCF_FUSED; f++) {
        if (now[f] != UCF_ABSENT && (self->origin[f] == UCF_ABSENT || f == ARRIVAL) &&
            ucf_feature_change(now[f], self->origin[f], f + UCF_F_SECTIONS) == UCF_NONE) {
            self->origin[f] = now[f];
        }
    }
    measure(self, features->now, features, offset);
    for (int f = 0; f < ARRIVAL; f++) {
        distance += ucf_abs(offset[f]);
    }
    distance >>= 2;
    const ucf_reading *anchor = readings + self->anchor;
    const int32_t time = doublings(anchor->age);
    const int32_t early = ucf_min(time, HORIZON);
    /* Each is below 2^15. */
    int32_t term[UCF_TERMS];
    term[0] = 256;
    term[1] = early;
    term[2] = time - early;
    term[3] = distance;
    term[4] = (distance * early) >> 8;
    term[5] = (self->misfit * early) >> 8;
    term[6] = ucf_min(features->rough >> 4, 256) + 32 * (8 - features->beats[UCF_F_RATE]);
    for (int p = 0; p < 2; p++) {
        /* 65536 / HORIZON = 50.8 */
        const int32_t change = ucf_shr(self->settle[p] * early * 51, 16) + weigh(self->weight[p], offset);
        const int32_t size = ucf_min(ucf_abs(change), 1000);
        pressure[p] = anchor->pressure[p] + change;
        term[7] = (size * size) >> 5;
        /* The interval reaches to a newer reading that was set aside. */
        const int32_t doubt = ucf_abs(readings->pressure[p] - anchor->pressure[p]) >> 1;
        variance[p] = doubt * doubt;
        for (int k = 0; k < UCF_TERMS; k++) {
            variance[p] += (ucf_weights.variance[p][k] * term[k]) >> 8;
        }
    }
}
