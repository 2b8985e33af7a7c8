#include "uncuff/sawtooth.h"

#include "fixed.h"
#include "uncuff/reading.h"

#define PHASES UCF_SAWTOOTH_PHASES
#define PERIOD 96
/* Costs count 1/16 of a unit of log likelihood. A beat pays 16 for each 5 ms that it is off. */
#define SLIP 32  /* to move to the next phase or the previous */
#define JUMP 128 /* to move to any phase, as where a record is spliced */
#define TOLL 2   /* a beat, against the sawtooth, which has more freedom to fit noise */
#define SEEN 64

void ucf_sawtooth_second(ucf_sawtooth *self) {
    self->clock = self->clock == PERIOD - 1 ? 0 : self->clock + 1;
}

static int32_t height(const ucf_sawtooth *self, int32_t phase) {
    const int32_t second = self->clock + 8 * phase;
    return 4 * (second < PERIOD ? second : second - PERIOD) - 2 * PERIOD;
}

UCF_INLINE int32_t misfit(int32_t error) {
    return ucf_min(ucf_abs(error) >> 2, 80);
}

int32_t ucf_sawtooth_remove(ucf_sawtooth *self, int32_t pat) {
    if (self->flat == 0 || ucf_feature_change(pat, self->flat, UCF_F_ARRIVAL) == UCF_NONE) {
        self->flat = pat;
        for (int32_t j = 0; j < PHASES; j++) {
            self->level[j] = (int16_t)(pat - height(self, j));
        }
    }
    /* A guess takes over from the best one, or from a neighbour, where that explains the beat for less. */
    const int32_t leader = self->level[self->best];
    int32_t least = UCF_LIMIT;
    int32_t cost_before = self->cost[PHASES - 1];
    int32_t level_before = self->level[PHASES - 1];
    for (int32_t j = 0; j < PHASES; j++) {
        const int32_t seen = pat - height(self, j);
        const int32_t next = j == PHASES - 1 ? 0 : j + 1;
        const int32_t costs[4] = {self->cost[j], JUMP, cost_before + SLIP, self->cost[next] + SLIP};
        const int32_t levels[4] = {self->level[j], leader, level_before, self->level[next]};
        int32_t cost = UCF_LIMIT;
        int32_t level = 0;
        for (int k = 0; k < 4; k++) {
            if (costs[k] < cost && costs[k] + misfit(seen - levels[k]) < cost) {
                cost = costs[k] + misfit(seen - levels[k]);
                level = levels[k];
            }
        }
        cost_before = costs[0];
        level_before = levels[0];
        self->cost[j] = (int16_t)cost;
        self->level[j] = (int16_t)(level + ucf_shr(ucf_clamp(seen - level, -192, 192) + 8, 4));
        if (cost < least) {
            least = cost;
            self->best = j;
        }
    }
    int32_t sum = 0;
    int32_t total = 0;
    for (int32_t j = 0; j < PHASES; j++) {
        self->cost[j] = (int16_t)(self->cost[j] - least);
        const int32_t weight = 256 >> (self->cost[j] >> 4);
        sum += weight * height(self, j);
        total += weight;
    }
    self->evidence = ucf_clamp(self->evidence + misfit(pat - self->flat) - least - TOLL, -512, 2047);
    self->flat += ucf_shr(pat - self->flat + 4, 3);
    return self->evidence > SEEN ? pat - ucf_div(sum, total) : pat;
}
