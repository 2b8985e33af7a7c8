/* Oxygen saturation by the ratio of ratios. The curve is a textbook one until the user replaces it. */
#ifndef UNCUFF_SPO2_H
#define UNCUFF_SPO2_H

#include "uncuff/types.h"

/* Each colour's pulse is how far it travels between the turns of the filtered infrared. Noise is not in
 * step with those, so it does not pull the ratio toward 1. */
typedef struct {
    int32_t darkening; /* 1 from a foot to the peak after it, else 0 */
    int32_t sample[2]; /* infrared and red at the tick before, which makes up for the delay of the filter */
    int32_t light[2];  /* those at the last turn */
    int32_t pulse[2];  /* since the last upstroke; each within +-2^28 */
    int32_t ratio;     /* averaged over good beats; 0 before the first */
} ucf_spo2;

/* Call at each turn of the wave. */
void ucf_spo2_turn(ucf_spo2 *self);

/* Ends a beat. Returns its saturation in 0.1 %, or UCF_NONE unless it is `usable` and both colours pulse. */
int32_t ucf_spo2_beat(ucf_spo2 *self, bool usable, const int32_t *curve);

#endif
