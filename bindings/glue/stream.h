/* The loop that runs the engine over a block, so that Python crosses into C once. */
#ifndef UNCUFF_GLUE_STREAM_H
#define UNCUFF_GLUE_STREAM_H

#include <stddef.h>

#include "uncuff.h"

/* Pushes n PPG samples, with `red` unless it is NULL. Before each, pushes the ECG samples that are due:
 * sample k is due before PPG sample i when k * ppg_rate <= lead + i * ecg_rate. There are n_ecg of them,
 * all due by the last PPG sample.
 * Returns the number of beats; at_sample[b] is the index of the sample that completed beats[b].
 * Each needs room for 6 a second, plus 2. n is below 2^31. */
size_t ucf_glue_stream(ucf_engine *engine, const int32_t *ppg, const int32_t *red, size_t n,
                       const int32_t *ecg, size_t n_ecg, int64_t lead, ucf_beat *beats, int32_t *at_sample);

#endif
