/* Transit time by the steps of Ghosh et al. (2016), as block functions that the engine does not use:
 * smooth both signals, sparsify the PPG, correlate window by window, then take a running median.
 *
 * Both signals have one sample rate. UCF_NONE marks a lost value in every array, and `out` must not
 * overlap `in`. Sums have 64 bits. docs/ecg.md gives the settings that the host uses. */
#ifndef UNCUFF_TRANSIT_H
#define UNCUFF_TRANSIT_H

#include "uncuff/types.h"

#define UCF_TRANSIT_ORDER_MAX 512
#define UCF_TRANSIT_WINDOW_MAX 32767

/* Gaussian smoothing of n ADC counts, with no delay, into 1/16 counts. The variance of the kernel is
 * order / 2 samples squared; order is clamped to 0..UCF_TRANSIT_ORDER_MAX. The ends are repeated. */
void ucf_transit_smooth(const int32_t *in, int32_t *out, int32_t n, int32_t order);

/* Keeps each smoothed sample that is the first highest within `reach` samples either way, as half its
 * height above the lowest there. Every other sample, and those within reach of an end, becomes 0. */
void ucf_transit_sparsify(const int32_t *in, int32_t *out, int32_t n, int32_t reach);

/* Correlates a window of n PPG samples with the smoothed ECG at lags 0 to lags - 1, into sums[lags].
 * `ecg` holds n + lags - 1 samples and ends with the window. `sparse` says that the PPG is sparsified;
 * otherwise it is only smoothed, and its mean is removed. n and lags: 1 to UCF_TRANSIT_WINDOW_MAX.
 *
 * Returns the lag of the highest sum, in samples with 8 fraction bits. Returns UCF_NONE if that is the
 * first or last lag, if a sample is lost, or if n or lags is out of range. */
int32_t ucf_transit_correlate(const int32_t *ecg, const int32_t *ppg, int32_t n, int32_t lags, bool sparse,
                              int64_t *sums);

/* The median of the values within `reach` places either way; the lower of two middle ones. Lost values
 * take no part, and stay lost. */
void ucf_transit_median(const int32_t *in, int32_t *out, int32_t n, int32_t reach);

#endif
