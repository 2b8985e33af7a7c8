/* Cuts a beat by the signs of its first and second derivatives (Shin and Min). */
#ifndef UNCUFF_SECTIONS_H
#define UNCUFF_SECTIONS_H

#include "uncuff/wave.h"

#define UCF_SECTION_BEATS 10

/* The incident sections of the last good beats. */
typedef struct {
    int32_t count;
    int32_t next;
    uint16_t past[UCF_SECTION_BEATS][4];
} ucf_sections;

/* Writes the 8 durations of the beat between the feet `start` and `end`, after removing the line between
 * the feet. start <= steepest < end. A reflected wave that only slows the fall has a PP and PN of 0; with
 * no trace of one, the incident NP runs to `end` and the last four are UCF_NONE. */
void ucf_sections_find(int32_t *section, const ucf_wave *wave, int32_t start, int32_t steepest, int32_t end);

/* Adds the beat's sections to the average if it is good, and fills its means, ratio and index. */
void ucf_sections_average(ucf_sections *self, ucf_beat *beat, int32_t height_mm);

#endif
