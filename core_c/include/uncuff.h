/* uncuff: beats and cuff-calibrated blood pressure from a stream of PPG samples. Not a medical device.
 *
 *     static ucf_engine engine;
 *     ucf_config config;
 *     ucf_beat beat;
 *     ucf_default_config(&config);
 *     config.inverted = 1;
 *     if (ucf_init(&engine, &config) != UCF_OK) ...
 *     for each sample:
 *         if (ucf_push_ppg(&engine, infrared, red, &beat) && beat.flags == 0) ...
 *
 * The interface is this file, uncuff/types.h (units, errors, settings and the beat record) and
 * uncuff/block.h (stages on a stored signal). The other headers only let the compiler lay out ucf_engine,
 * and may change with any release.
 *
 * The engine uses no float, heap, libc or global. The caller owns the state, which holds no pointer and
 * may be copied. Calls on one engine must not overlap: feed it from one thread or interrupt. */
#ifndef UNCUFF_H
#define UNCUFF_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "uncuff/arrival.h"
#include "uncuff/block.h"
#include "uncuff/calibration.h"
#include "uncuff/coherent.h"
#include "uncuff/detector.h"
#include "uncuff/estimator.h"
#include "uncuff/filter.h"
#include "uncuff/marks.h"
#include "uncuff/quality.h"
#include "uncuff/rpeak.h"
#include "uncuff/sections.h"
#include "uncuff/spo2.h"
#include "uncuff/types.h"

/* Its members are private. Those read at every sample come first, where a Cortex-M0 reaches them fastest. */
typedef struct {
    ucf_marks marks;
    int32_t clock;    /* ticks into the current second */
    int32_t foot;     /* of the open beat, whose upstroke is confirmed and whose end is not; else UCF_NONE */
    int32_t upstroke; /* the last one confirmed; UCF_NONE after 4 to 5 s without one */
    int32_t interval; /* that ended with it */
    int32_t verdict;  /* flags of the last beat */
    ucf_spo2 spo2;
    ucf_detector detector;
    ucf_filter filter;
    ucf_config config;
    ucf_shape shape; /* of the last beat, cut at its feet */
    ucf_shape cut;   /* scratch, which would not fit the stack */
    ucf_quality quality;
    ucf_sections sections;
    ucf_coherent coherent;
    ucf_rpeak rpeak;
    ucf_arrival arrival;
    ucf_estimator estimator;
} ucf_engine;

/* PPG alone at 100 Hz, rising in systole, with the fused model. */
void ucf_default_config(ucf_config *config);

/* Starts an engine at time 0, uncalibrated. The configuration is copied. */
ucf_status ucf_init(ucf_engine *engine, const ucf_config *config);

/* Takes the next PPG sample (infrared, on an oximeter) and the red one of the same moment. Pass UCF_NONE
 * once for each lost sample, and as `red` when there is no red channel. Returns true when it has written
 * *beat. A beat is given out about 0.3 s after the next one's upstroke, or 2.5 s after its own foot. */
bool ucf_push_ppg(ucf_engine *engine, int32_t ppg, int32_t red, ucf_beat *beat);

/* Takes the next ECG sample; UCF_NONE when it is lost or a lead is off. Keep the two streams within 0.1 s of
 * each other. Does nothing when ecg_rate_uhz is 0. */
void ucf_push_ecg(ucf_engine *engine, int32_t ecg);

/* At the end of a recording: gives out a beat still held. Call it until it returns false, which the third
 * call does at the latest. The last beat has no end, so it is flagged UCF_GAP. */
bool ucf_finish(ucf_engine *engine, ucf_beat *beat);

/* What is wrong with the signal now, as ucf_flag bits; 0 while good beats are coming. */
int32_t ucf_signal(const ucf_engine *engine);

/* A cuff reading in 0.1 mmHg, which describes the last 10 s. */
ucf_status ucf_cuff(ucf_engine *engine, int32_t sbp, int32_t dbp);

/* Takes the last cuff reading back. */
ucf_status ucf_undo_cuff(ucf_engine *engine);

/* Writes UCF_BLOB_SIZE bytes, which every later release and every processor reads. */
void ucf_save_calibration(const ucf_engine *engine, uint8_t *blob);

/* elapsed_s: seconds since the blob was saved, or UCF_NONE when that is unknown. */
ucf_status ucf_load_calibration(ucf_engine *engine, const uint8_t *blob, size_t size, int32_t elapsed_s);

#ifdef __cplusplus
}
#endif

#endif
