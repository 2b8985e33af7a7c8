#include "uncuff/fusion.h"

#include "fixed.h"
#include "weights.h"

#define ARRIVAL (UCF_F_ARRIVAL - UCF_F_SECTIONS)
#define HORIZON_S 1024 /* pressure settles toward the person's mean for this long after a reading */
#define HORIZON 1291   /* doublings(HORIZON_S) */
#define FAR_OFF 812    /* 12.7 steps: 2^20 / HORIZON */
/* The prior on a person's readings, in mmHg^2 with 8 fraction bits. Each weight has a variance of 0.5. */
#define SPREAD 131072 /* 512, among people and over time */
#define DRIFT 20      /* of which two readings share this much less for each doubling of the time between */
#define NOISE 1024    /* 4, in a reading alone */
/* The column, beside the readings' covariances, of what the population's weights leave unexplained:
 * 0.1 mmHg with 8 fraction bits, below 2^28. */
#define REST UCF_READINGS

typedef int32_t equation[UCF_READINGS + 1];

/* log2(1 + seconds / 32) with 8 fraction bits, below 2^13. */
static int32_t doublings(int32_t seconds) {
    return (ucf_log2(ucf_abs(seconds) + 32) >> 4) - 1280;
}

static int32_t shared(int32_t seconds) {
    return SPREAD - DRIFT * doublings(seconds);
}

/* How far fused feature f lies from the origin: steps with 6 fraction bits, within +-8191. */
static int32_t offset(const ucf_fusion *self, const int16_t *features, int f) {
    int32_t x = ucf_feature_change(features[f + UCF_F_SECTIONS], self->origin[f], f + UCF_F_SECTIONS);
    if (x == UCF_NONE) {
        return 0;
    }
    x = ucf_shr(x * ucf_scale[f], 12);
    if (f != ARRIVAL) {
        x = ucf_shr(x + ucf_limit(x, 128) + 1, 1); /* half the slope beyond two steps */
    }
    return ucf_limit(x, 8191);
}

/* Whether readings i and j differ, as typed and beyond what the pulse explains, by more than
 * sqrt(least^2 + 8 times the variance of their difference). `least` is 30 mmHg, or 45 for the newest reading,
 * which nothing later can yet bear out. */
static bool conflict(equation *a, const ucf_reading *readings, int p, int i, int j) {
    const int32_t typed = readings[i].value[UCF_FEATURES + p] - readings[j].value[UCF_FEATURES + p];
    const int32_t apart = ucf_limit(ucf_shr(a[i][REST] - a[j][REST], 8), ucf_abs(typed));
    /* Both sides in 0.01 mmHg^2: 25 / 8 = 8 * 100 / 256. The variance is below 2^27. */
    return apart * apart > (i == 0 ? 202500 : 90000) + 25 * ucf_shr(a[i][i] + a[j][j] - 2 * a[i][j], 3);
}

/* A reading in conflict with the two nearest to it is replaced by the nearer for the rest of the fit.
 * Of only two readings, that is the one further from the population's mean. */
static void set_aside(equation *a, const ucf_reading *readings, int count, int p) {
    for (int i = 0; i < count && count > 1; i++) {
        const int near = i + 1 < count ? i + 1 : i - 1;
        const int other = i == 0 ? 2 : (int)ucf_min(i, count - 2) - 1;
        if (conflict(a, readings, p, i, near) &&
            (count > 2 ? conflict(a, readings, p, i, other) : ucf_abs(a[i][REST]) > ucf_abs(a[near][REST]))) {
            a[i][REST] = a[near][REST];
        }
    }
}

/* Gauss-Jordan elimination. Returns the sum of squared surprises. */
static int32_t eliminate(equation *a, int count) {
    int32_t surprise = 0;
    for (int i = 0; i < count; i++) {
        const int32_t pivot = ucf_max(a[i][i], NOISE);
        surprise += ucf_limit(ucf_mul(a[i][REST], ucf_ratio(a[i][REST], pivot, 16), 16), 409600);
        for (int j = 0; j < count; j++) {
            const int32_t factor = j == i ? 0 : ucf_ratio(a[j][i], pivot, 20);
            for (int k = i + 1; k <= REST; k++) {
                a[j][k] = ucf_limit(a[j][k] - ucf_mul(factor, a[i][k], 20), UCF_LIMIT);
            }
        }
    }
    return surprise;
}

/* Writes one equation for each reading. */
static void pose(equation *a, const ucf_fusion *self, const ucf_reading *readings, int count, int p) {
    for (int i = 0; i < count; i++) {
        int32_t explained = 0; /* this and each sum of products stay below 12 * 2^26 */
        for (int j = 0; j < count; j++) {
            int32_t alike = i == j ? 32 * (int32_t)NOISE : 0;
            explained = 0;
            for (int f = 0; f < UCF_FUSED; f++) {
                const int32_t x = offset(self, readings[i].value, f);
                explained += x * ucf_weights[p].weight[f];
                alike += x * offset(self, readings[j].value, f);
            }
            a[i][j] = ucf_shr(alike, 5) + shared(readings[i].age - readings[j].age);
        }
        a[i][REST] =
            256 * (readings[i].value[UCF_FEATURES + p] - ucf_weights[p].mean - ucf_shr(explained, 10));
    }
}

/* Adds what one reading teaches. `pull` is its row of the solution, with 16 fraction bits. */
static void learn(ucf_person *person, const ucf_fusion *self, const ucf_reading *reading, int32_t pull) {
    for (int f = 0; f < UCF_FUSED; f++) {
        const int32_t learnt = ucf_mul(offset(self, reading->value, f), pull, 19);
        person->weight[f] = (int16_t)ucf_limit(person->weight[f] + learnt, 8191);
    }
}

/* Solves the equations, and keeps the result as the person's. */
static void conclude(ucf_person *person, equation *a, const ucf_fusion *self, const ucf_reading *readings,
                     int count) {
    int32_t settle = -ucf_shr(a[0][REST], 6); /* 2 fraction bits */
    person->misfit = ucf_div(eliminate(a, count), 100 * (int32_t)count);
    for (int i = 0; i < count; i++) {
        const int32_t pull = ucf_ratio(a[i][REST], a[i][i], 16);
        settle += ucf_mul(shared(readings[i].age - readings->age + HORIZON_S), pull, 22); /* below 2^25 */
        learn(person, self, readings + i, pull);
    }
    person->settle = ucf_limit(settle, 32767);
}

void ucf_fusion_fit(ucf_fusion *self, const ucf_reading *readings, int count, int p) {
    ucf_person *person = &self->person[p];
    equation a[UCF_READINGS];
    ucf_zero(a, sizeof a);
    ucf_copy(self->origin, readings->value + UCF_F_SECTIONS, sizeof self->origin);
    ucf_copy(person->weight, ucf_weights[p].weight, sizeof person->weight);
    pose(a, self, readings, count, p);
    const int32_t typed = a[0][REST];
    set_aside(a, readings, count, p);
    person->start = ucf_weights[p].mean + ucf_shr(a[0][REST], 8);
    person->doubt = ucf_limit(ucf_shr(typed - a[0][REST], 9), 8191);
    conclude(person, a, self, readings, count);
}

void ucf_fusion_at(ucf_fusion *self, const ucf_features *features, int32_t age, int32_t *pressure,
                   int32_t *variance) {
    /* An ECG that comes after the reading, or is paired anew, counts from where it then stands. */
    const int16_t arrival = features->now[UCF_F_ARRIVAL];
    if (arrival != UCF_ABSENT &&
        ucf_feature_change(arrival, self->origin[ARRIVAL], UCF_F_ARRIVAL) == UCF_NONE) {
        self->origin[ARRIVAL] = arrival;
    }
    int32_t distance = 0;
    pressure[0] = pressure[1] = 512;
    for (int f = 0; f < UCF_FUSED; f++) {
        const int32_t x = offset(self, features->now, f);
        pressure[0] += x * self->person[0].weight[f];
        pressure[1] += x * self->person[1].weight[f];
        distance += f == ARRIVAL ? 0 : ucf_abs(x);
    }
    const int32_t time = doublings(age);
    const int32_t early = ucf_min(time, HORIZON);
    /* The share of the settling: half with a steady pulse, up to one and a half. 14 fraction bits. */
    const int32_t share = (early * (FAR_OFF / 2 + ucf_min(distance, FAR_OFF))) >> 6;
    int32_t term[UCF_TERMS]; /* each below 2^15 */
    term[0] = 256;
    term[1] = early;
    term[2] = time - early;
    term[3] = (distance * (arrival == UCF_ABSENT ? 3 : 2)) >> 6; /* shape alone says less */
    term[4] = (term[3] * early) >> 8;
    term[5] = (features->rough >> 4) + 32 * (8 - features->beats[UCF_F_RATE]);
    for (int p = 0; p < 2; p++) {
        const ucf_person *person = &self->person[p];
        const int32_t change =
            ucf_limit(ucf_shr(person->settle * share + 32768, 16) + ucf_shr(pressure[p], 10), 8191);
        pressure[p] = person->start + change;
        term[6] = (person->misfit * early) >> 8;
        term[7] = 4 * ucf_abs(change);
        variance[p] = person->doubt * person->doubt; /* the interval reaches a reading that was set aside */
        for (int k = 0; k < UCF_TERMS; k++) {
            variance[p] += (ucf_weights[p].variance[k] * term[k]) >> 8;
        }
    }
}
