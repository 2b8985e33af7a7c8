#include "input.h"

uint8_t take_byte(input *in) {
    if (in->size == 0) {
        return 0;
    }
    in->size--;
    return *in->data++;
}

int32_t take_range(input *in, int32_t low, int32_t high) {
    const int64_t span = (int64_t)high - low;
    int64_t value = 0;
    for (int64_t left = span; left != 0; left >>= 8) {
        value = value << 8 | take_byte(in);
    }
    return (int32_t)(low + value % (span + 1));
}

int32_t take_any(input *in) {
    static const int32_t edges[] = {
        0,        UCF_NONE,   UCF_SAMPLE_MAX, -UCF_SAMPLE_MAX, INT32_MAX - 1, INT32_MIN + 1, UCF_TIME_MASK,
        1L << 30, -(1L << 30)};
    const size_t choice = take_byte(in);
    if (choice < 3 * sizeof edges / sizeof edges[0]) {
        return edges[choice / 3] + ((int32_t)(choice % 3) - 1);
    }
    if (choice >= 224) {
        return take_range(in, INT32_MIN, INT32_MAX);
    }
    return (choice & 1 ? -1 : 1) * take_magnitude(in, 31);
}

int32_t take_magnitude(input *in, int bits) {
    const int32_t low = (int32_t)1 << take_range(in, 0, bits - 1);
    return take_range(in, low, low - 1 + low);
}

/* Mostly a low rate, which gives more beats for the time, but also both ends of the range. */
static int32_t take_rate(input *in, int32_t lowest) {
    const int32_t highest = 1000000000;
    const uint8_t choice = take_byte(in);
    if (choice >= 248) {
        return choice & 1 ? highest : lowest;
    }
    return take_range(in, lowest, choice >= 232 ? highest : lowest + 110000000);
}

ucf_config take_config(input *in) {
    ucf_config config;
    const uint8_t options = take_byte(in);
    ucf_default_config(&config);
    config.ppg_rate_uhz = take_rate(in, 20000000);
    config.ecg_rate_uhz = options & 1 ? take_rate(in, 100000000) : 0;
    config.inverted = (options & 2) != 0;
    config.contact_level = options & 4 ? take_magnitude(in, 24) : 0;
    config.full_scale = options & 8 ? take_range(in, config.contact_level + 1, UCF_SAMPLE_MAX + 1) - 1 : 0;
    config.model = options & 16 ? take_range(in, UCF_MODEL_FUSED, UCF_MODEL_RATE) : UCF_MODEL_FUSED;
    config.height_mm = options & 32 ? take_range(in, 500, 2500) : 0;
    config.cut_delay = options & 64 ? take_range(in, 0, UCF_SECOND) : (int32_t)UCF_NONE;
    config.batch = take_range(in, 2, 32);
    for (int index = 0; options & 128 && index < 3; index++) {
        config.spo2_curve[index] = take_range(in, -10000, 10000);
    }
    return config;
}
