#include "uncuff/block.h"

#include "fixed.h"
#include "tables.h"
#include "uncuff/filter.h"
#include "uncuff/sections.h"

#define LEVEL_MAX 268435712 /* 2^28 + 256 */
/* Steps of the padded spectrum between two harmonics. */
#define PADDING 64

ucf_status ucf_condition(const ucf_config *config, const int32_t *samples, int32_t n, int32_t *level,
                         int32_t *count) {
    if (config->ppg_rate_uhz < 20000000 || config->ppg_rate_uhz > 1000000000) {
        return UCF_BAD_PPG_RATE;
    }
    ucf_filter filter;
    ucf_filter_init(&filter, config->ppg_rate_uhz, config->inverted != 0);
    int32_t next = -1;   /* the filter's first tick lies before the first sample */
    int32_t leading = 0; /* ticks before the first sample that was not lost: they take its level */
    for (int32_t i = 0; i < n; i++) {
        int32_t sample = samples[i];
        if (sample != UCF_NONE) {
            sample = ucf_clamp(sample, -UCF_SAMPLE_MAX, UCF_SAMPLE_MAX);
            while (leading > 0) {
                level[--leading] = sample * filter.gain;
            }
        }
        for (int ticks = ucf_filter_push(&filter, sample); ticks > 0 && next < *count; ticks--) {
            if (next >= 0) {
                level[next] = filter.ring[next & (UCF_RING - 1)];
                leading += !filter.started;
            }
            next++;
        }
    }
    *count = ucf_max(next, 0);
    return UCF_OK;
}

static ucf_status check(const int32_t *level, int32_t count, int32_t start, int32_t end, int32_t periods) {
    if (count < 0 || count > 4194304 || periods < 1 || periods > 32 || start < 768 || end < start ||
        end > (count - 4) * 256 || end - start < periods * 1024 || end - start > 80 * UCF_SECOND) {
        return UCF_BAD_SETTING;
    }
    bool moves = false;
    for (int32_t tick = (start >> 8) - 3; tick <= (end >> 8) + 3; tick++) {
        if (level[tick] < -LEVEL_MAX || level[tick] > LEVEL_MAX) {
            return UCF_BAD_SETTING;
        }
        moves = moves || level[tick] != level[start >> 8];
    }
    return moves ? UCF_OK : UCF_NO_SIGNAL;
}

/* The shape of the mean of equal periods. */
static void average(ucf_shape *shape, const ucf_wave *wave, int32_t start, int32_t length, int32_t periods) {
    const int headroom = ucf_excess(periods - 1, 0);    /* keeps a sum within the bounds of a level */
    const int32_t step = ucf_ratio(length, periods, 3); /* between points, with 8 fraction bits */
    int32_t sum[UCF_POINTS + 2];
    for (int32_t j = 0; j < UCF_POINTS + 2; j++) {
        sum[j] = 0;
        for (int32_t k = ucf_min(j, UCF_POINTS), n = 0; n < periods; k += UCF_POINTS, n++) {
            sum[j] += ucf_shr(ucf_wave_at(wave, start + ((k * step + 128) >> 8)), headroom);
        }
    }
    const ucf_wave sums = {sum, -1};
    ucf_shape_take(shape, &sums, 0, UCF_POINTS * INT32_C(256));
    shape->range = ucf_ratio(shape->range, periods, headroom);
}

ucf_status ucf_block_harmonics(const int32_t *level, int32_t count, int32_t start, int32_t end,
                               int32_t periods, ucf_harmonics *harmonics) {
    const ucf_status status = check(level, count, start, end, periods);
    if (status == UCF_OK) {
        const ucf_wave wave = {level + (start >> 8), -1};
        ucf_shape shape;
        average(&shape, &wave, start & 255, end - start, periods);
        ucf_harmonics_find(harmonics, &shape);
    }
    return status;
}

/* 4096 sin(2 pi angle / 2048), from the table's nearest entry and two terms of the series around it. */
static int32_t sine(int32_t angle) {
    const int16_t *entry = &ucf_sine[((angle + 32) >> 6) & (UCF_POINTS - 1)];
    const int32_t off = (((angle + 32) & 63) - 32) * 201; /* radians with 16 fraction bits */
    return entry[0] + ucf_shr(entry[UCF_POINTS / 4] * off - entry[0] * ((off * off) >> 17) + 32768, 16);
}

/* The spectrum at step / PADDING times the beat's frequency, as harmonic 0 of *line. */
static void transform(ucf_harmonics *line, const ucf_shape *shape, int32_t mean, int32_t step) {
    int32_t real = 0; /* 32 * 2^12 * 2^12 = 2^29 at most */
    int32_t imaginary = 0;
    for (int32_t j = 0; j < UCF_POINTS; j++) {
        real += (shape->point[j] - mean) * sine(j * step + 512);
        imaginary -= (shape->point[j] - mean) * sine(j * step);
    }
    ucf_harmonics_set(line, 0, real, imaginary, 16777216);
}

ucf_status ucf_block_padded(const int32_t *level, int32_t count, int32_t start, int32_t end,
                            ucf_harmonics *harmonics) {
    const ucf_status status = check(level, count, start, end, 1);
    if (status != UCF_OK) {
        return status;
    }
    const ucf_wave wave = {level + (start >> 8), -1};
    ucf_shape shape;
    ucf_shape_take(&shape, &wave, start & 255, end - start);
    int32_t mean = UCF_POINTS / 2;
    for (int j = 0; j < UCF_POINTS; j++) {
        mean += shape.point[j];
    }
    mean = ucf_shr(mean, 5);
    for (int h = 0; h < 3; h++) {
        /* Uphill from the harmonic, half way to its neighbour at most. */
        const int32_t centre = (int32_t)(h + 1) * PADDING;
        ucf_harmonics best;
        ucf_harmonics line;
        transform(&best, &shape, mean, centre);
        transform(&line, &shape, mean, centre + 1);
        const int32_t way = line.amplitude[0] > best.amplitude[0] ? 1 : -1;
        for (int32_t off = 1; off <= PADDING / 2; off++) {
            transform(&line, &shape, mean, centre + way * off);
            if (line.amplitude[0] <= best.amplitude[0]) {
                break;
            }
            best.amplitude[0] = line.amplitude[0];
            best.phase[0] = line.phase[0];
        }
        harmonics->amplitude[h] = ucf_mul(best.amplitude[0], shape.range, 24);
        harmonics->phase[h] = best.phase[0];
    }
    return UCF_OK;
}

ucf_status ucf_block_sections(const int32_t *level, int32_t count, int32_t start, int32_t end,
                              int32_t *section) {
    const ucf_status status = check(level, count, start, end, 1);
    if (status != UCF_OK) {
        return status;
    }
    const ucf_wave wave = {level, -1};
    int32_t best = start >> 8;
    for (int32_t tick = best + 1; tick < (start + ((end - start) >> 1)) >> 8; tick++) {
        if (ucf_wave_rise(&wave, tick) > ucf_wave_rise(&wave, best)) {
            best = tick;
        }
    }
    ucf_sections_find(section, &wave, start, ucf_max(ucf_wave_vertex(&wave, best, 1), start), end);
    return UCF_OK;
}
