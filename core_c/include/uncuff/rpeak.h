/* R peaks of a streaming ECG, of either polarity and any amplitude. docs/ecg.md gives the method.
 *
 * The ECG is averaged down to 100 Hz ("steps") and band-passed into its curvature ("bend"), in which a
 * QRS complex is a few sharp lobes. The highest point of the bend's envelope becomes a candidate when
 * nothing has topped it for 0.22 s, and is then judged against recent beats and the noise. */
#ifndef UNCUFF_RPEAK_H
#define UNCUFF_RPEAK_H

#include "uncuff/types.h"

/* The highest step of the bend on one side of zero, since the last candidate was judged. */
typedef struct {
    int32_t height; /* 0 when there is none */
    int32_t up;     /* how much lower the step before it is */
    int32_t down;   /* how much lower the step after it is */
    int32_t time;
} ucf_lobe;

typedef struct {
    /* Resampling. Heights count from `origin`, so the ADC's offset costs no precision. */
    int32_t origin; /* the sample that ended the last step; UCF_NONE in a gap */
    int32_t rise;   /* the latest sample */
    int32_t area;   /* under this step's samples so far */
    int32_t left;   /* rest of this step, of which a sample takes 10^8 and the whole is rate_uhz */
    int16_t lost;   /* steps since the last sample that was not lost, up to 3 */
    int16_t shift;  /* brings the gain of summing a step to between 1 and 2 */
    int32_t rate_uhz;
    int32_t span;  /* samples in a step, with 8 fraction bits */
    int32_t carry; /* minus the area of the last step */
    int32_t time;  /* of bend[0], filter delay removed */

    /* The filter's past values, newest first. */
    int32_t slope;
    int32_t pair[2];
    int32_t smooth[2];
    int32_t bend[2];
    int32_t settle; /* steps until a gap no longer matters */
    int32_t envelope;

    /* The candidate. */
    int32_t height;   /* the envelope's highest value */
    int32_t trough;   /* its lowest since then */
    int32_t age;      /* steps since then */
    int32_t cut;      /* not 0 when it touches a gap: it then counts as a beat, but has no time */
    ucf_lobe lobe[2]; /* upward, downward */

    /* What past candidates taught. */
    int32_t level;    /* average height of R peaks */
    int32_t last;     /* height of the last one */
    int32_t noise;    /* average trough */
    int16_t pause;    /* steps since the last R peak was confirmed, up to 300 */
    int16_t interval; /* average pause */
    uint8_t credit;   /* how many more R peaks may be accepted that do not stand clear of the noise */
    uint8_t side;     /* the lobe that times a beat */
    uint8_t doubt;    /* lead of the beats that favour the other lobe */
    uint8_t seen;     /* R peaks so far, up to 32 */
} ucf_rpeak;

/* rate_uhz: 100 to 1000 Hz, in microhertz. */
void ucf_rpeak_init(ucf_rpeak *r, int32_t rate_uhz);

/* Takes one sample (UCF_NONE: lost, or a lead is off). Returns the time of an R peak just confirmed,
 * about 0.27 s after it, else UCF_NONE. Confirmations are at least 0.22 s apart. */
int32_t ucf_rpeak_push(ucf_rpeak *r, int32_t sample);

/* Judges the candidate in hand, as at the end of a recording: the time of an R peak, else UCF_NONE. */
int32_t ucf_rpeak_finish(ucf_rpeak *r);

#endif
