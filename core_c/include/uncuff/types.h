/* The values that cross the engine's boundary: units, errors, configuration and the beat record. */
#ifndef UNCUFF_TYPES_H
#define UNCUFF_TYPES_H

#include <stdbool.h>
#include <stdint.h>

/* As a sample: lost. As a field of a beat: not measured. */
#define UCF_NONE (-536870912)
/* Samples are ADC counts, signed or not. Larger magnitudes are clamped to this. */
#define UCF_SAMPLE_MAX 16777215

/* Times and durations count 1/12800 s: a tick of the 50 Hz internal signal, with 8 fraction bits.
 * The first sample of each stream is at time 0. Times wrap at 2^28 (5.8 hours). */
#define UCF_SECOND INT32_C(12800)
#define UCF_TIME_MASK 268435455
/* Angles count 1/65536 turn, from -32768 to 32767. */
#define UCF_TURN 65536
/* Ratios have 12 fraction bits. */
#define UCF_ONE INT32_C(4096)

/* Every function that can fail returns one of these, and changes nothing unless it returns UCF_OK. */
typedef enum {
    UCF_OK = 0,
    UCF_BAD_PPG_RATE = 1,
    UCF_BAD_ECG_RATE = 2,
    UCF_BAD_SETTING = 3, /* another field of ucf_config is out of range */
    UCF_BAD_CUFF = 4,    /* no living person has that pressure */
    UCF_NO_SIGNAL = 5,   /* too few good beats to tie a cuff reading to, or to measure */
    UCF_NOTHING_TO_UNDO = 6,
    UCF_BLOB_TRUNCATED = 7,
    UCF_BLOB_FOREIGN = 8, /* not a calibration at all */
    UCF_BLOB_VERSION = 9, /* written by a later release */
    UCF_BLOB_CORRUPT = 10
} ucf_status;

/* Why a beat is not good: bits of ucf_beat.flags. */
typedef enum {
    UCF_NO_CONTACT = 1,
    UCF_NOISE = 2, /* noise or motion, or too few like beats in a row to rule them out */
    UCF_CLIPPED = 4,
    UCF_GAP = 8,
    UCF_ODD_SHAPE = 16,
    UCF_IRREGULAR = 32
} ucf_flag;

typedef enum {
    UCF_MODEL_FUSED = 0,
    UCF_MODEL_TRANSIT = 1,  /* a / PTT + b */
    UCF_MODEL_PHASE = 2,    /* linear in phase_shift */
    UCF_MODEL_SECTIONS = 3, /* linear in the pressure index */
    UCF_MODEL_RATE = 4      /* linear in heart rate: the control that the others have to beat */
} ucf_model;

/* Why a beat has no pressure: the value of ucf_beat.withheld. */
typedef enum {
    UCF_GIVEN = 0,
    UCF_UNCALIBRATED = 1,
    UCF_EXPIRED = 2,
    UCF_UNRELIABLE = 3
} ucf_withheld;

/* Start from ucf_default_config(). Every field is an int32_t, so the struct also serves as an array. */
typedef struct {
    int32_t ppg_rate_uhz;  /* 20 to 1000 Hz, in microhertz */
    int32_t ecg_rate_uhz;  /* 100 to 1000 Hz, in microhertz; 0 without an ECG */
    int32_t inverted;      /* 1 when the PPG falls in systole, as raw light does; else 0 */
    int32_t contact_level; /* samples below this mean no finger; 0 turns the check off */
    int32_t full_scale;    /* samples at or above this are clipped; 0 turns the check off */
    int32_t model;         /* a ucf_model */
    int32_t height_mm;     /* 500 to 2500; 0 when unknown, which leaves pressure_index out */
    int32_t cut_delay;     /* with an ECG, harmonics are cut this long after each R peak (0 to 1 s);
                              UCF_NONE, or no ECG, cuts at the feet of the PPG */
    int32_t batch;         /* beats in a coherent average, 2 to 32 */
    int32_t spo2_curve[3]; /* SpO2 = c0 + c1 R + c2 R^2 in 0.1 %; each within +-10000 */
} ucf_config;

/* One beat, from its foot to the next. Every field is an int32_t, and UCF_NONE when not measured. */
typedef struct {
    int32_t time;            /* steepest upstroke, filter delay removed */
    int32_t reported;        /* stream time at which the engine gave the beat out */
    int32_t flags;           /* ucf_flag bits; 0 is a good beat */
    int32_t interval;        /* since the previous beat's upstroke */
    int32_t rate;            /* 60 s / interval, in 0.1 bpm */
    int32_t foot;            /* how long before `time` the foot lies */
    int32_t peak;            /* how long after `time` the systolic peak lies */
    int32_t period;          /* from this foot to the next */
    int32_t width;           /* duration above half the amplitude */
    int32_t amplitude;       /* foot to peak, in 1/16 count */
    int32_t slope;           /* steepest rise in one tick over the amplitude, a ratio */
    int32_t likeness;        /* correlation with the running average beat, a ratio */
    int32_t pat;             /* from the R peak to `time` */
    int32_t harmonic[3];     /* amplitudes of the first three harmonics, in 1/16 count */
    int32_t phase[3];        /* their cosine phases at the cut, angles */
    int32_t phase_shift;     /* phi2 - phi1 */
    int32_t phase_invariant; /* phi2 - 2 phi1, which the place of the cut leaves alone */
    int32_t coherent_shift;  /* phi2 - phi1 of the coherent average that this beat completed */
    int32_t section[8];      /* durations: PP, PN, NN, NP of the incident wave, then of the reflected */
    int32_t section_mean[4]; /* the incident four, averaged over the last ten good beats */
    int32_t section_ratio;   /* (NN + NP) / (PN + NN + NP) of those means, a ratio */
    int32_t pressure_index;  /* section_ratio times the height, in 0.1 mm */
    int32_t spo2;            /* 0.1 %, uncalibrated */
    int32_t withheld;        /* a ucf_withheld */
    int32_t sbp;             /* this and the rest in 0.1 mmHg */
    int32_t dbp;
    int32_t map;
    int32_t sbp_sd;
    int32_t dbp_sd;
    int32_t map_sd;
} ucf_beat;

#endif
