#include "uncuff/shape.h"

#include "fixed.h"

void ucf_shape_take(ucf_shape *shape, const ucf_wave *wave, int32_t start, int32_t length, int32_t periods) {
    /* Scaled so that the sum over the periods, each within +-(2^29 + 512), stays there too. */
    const int headroom = ucf_excess(periods - 1, 0);
    const int32_t first = ucf_wave_at(wave, start);
    const int32_t drift = ucf_div(ucf_wave_at(wave, start + length) - first, periods);
    const int32_t step = ucf_ratio(length, periods, 3); /* between points, with 8 fraction bits */
    int32_t raw[UCF_POINTS];
    int32_t low = 0;
    int32_t high = 0;
    for (int32_t j = 0; j < UCF_POINTS; j++) {
        int32_t line = first + ucf_part(drift, 8 * j);
        int32_t sum = 0;
        for (int32_t k = j; k < periods * UCF_POINTS; k += UCF_POINTS) {
            sum += ucf_shr(ucf_wave_at(wave, start + ((k * step + 128) >> 8)) - line, headroom);
            line += drift;
        }
        raw[j] = j == 0 ? sum : sum - raw[0];
        if (j > 0) {
            low = ucf_min(low, raw[j]);
            high = ucf_max(high, raw[j]);
        }
    }
    const int32_t range = high - low;
    const int shift = ucf_excess(range, 15);
    const int32_t gain = ucf_ratio(4094, (range >> shift) + (shift > 0), 17); /* times a point: below 2^29 */
    shape->point[0] = 0;
    for (int j = 1; j < UCF_POINTS; j++) {
        shape->point[j] = (int16_t)ucf_shr(ucf_shr(raw[j], shift) * gain + 65536L, 17);
    }
    shape->range = ucf_ratio(range, periods, headroom);
}
