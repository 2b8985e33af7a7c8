/* The papers' analyses on a stored signal. The linker drops them from a program that only streams.
 *
 * `level` is an array of `count` ticks (up to 2^22) that ucf_condition() wrote, and `start` and `end` are
 * times on it, counted from its first tick. A span that is not 4 ticks or more a period, or that comes
 * within 3 ticks of the array's ends, gives UCF_BAD_SETTING; one with no pulse in it, UCF_NO_SIGNAL. */
#ifndef UNCUFF_BLOCK_H
#define UNCUFF_BLOCK_H

#include "uncuff/harmonics.h"

/* Filters `n` samples as the engine does, to 50 Hz. *count is the room in `level` going in (n * 50 / rate + 1
 * is enough), and the ticks written coming out. Reads ppg_rate_uhz and inverted of the configuration. */
ucf_status ucf_condition(const ucf_config *config, const int32_t *samples, int32_t n, int32_t *level,
                         int32_t *count);

/* The harmonics of a span of 1 to 32 whole periods, 80 s at most. */
ucf_status ucf_block_harmonics(const int32_t *level, int32_t count, int32_t start, int32_t end,
                               int32_t periods, ucf_harmonics *harmonics);

/* The harmonics of one period padded with zeros, each read where the continuous spectrum peaks nearest. */
ucf_status ucf_block_padded(const int32_t *level, int32_t count, int32_t start, int32_t end,
                            ucf_harmonics *harmonics);

/* The 8 sections (see ucf_beat) of the beat between two feet. */
ucf_status ucf_block_sections(const int32_t *level, int32_t count, int32_t start, int32_t end,
                              int32_t *section);

#endif
