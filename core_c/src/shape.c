#include "uncuff/shape.h"

#include "fixed.h"

void ucf_shape_take(ucf_shape *shape, const ucf_wave *wave, int32_t start, int32_t length) {
    const int32_t first = ucf_wave_at(wave, start);
    const int32_t drift = ucf_wave_at(wave, start + length) - first;
    int32_t raw[UCF_POINTS]; /* each within +-(2^29 + 1024) */
    int32_t low = 0;
    int32_t high = 0;
    int32_t line = first;
    for (int j = 1; j < UCF_POINTS; j++) {
        line += ucf_shr(drift, 5);
        raw[j] = ucf_wave_at(wave, start + ((j * length + 16) >> 5)) - line - ((drift & 31) * j >> 5);
        low = ucf_min(low, raw[j]);
        high = ucf_max(high, raw[j]);
    }
    shape->range = ucf_min(high - low, UCF_LIMIT);
    const int shift = ucf_excess(shape->range, 15);
    const int32_t gain =
        ucf_ratio(4094, (shape->range >> shift) + (shift > 0), 17); /* times a point: below 2^29 */
    shape->point[0] = 0;
    for (int j = 1; j < UCF_POINTS; j++) {
        shape->point[j] = (int16_t)ucf_shr(ucf_shr(raw[j], shift) * gain + 65536, 17);
    }
}
