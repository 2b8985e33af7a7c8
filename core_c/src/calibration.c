#include "uncuff/calibration.h"

#include "fixed.h"

#define MAGIC 0x43464355UL /* "UCFC" */
#define VERSION 1
#define HEADER 12
#define STRIDE (8 + 2 * UCF_FEATURES)
#define SUMMED (UCF_BLOB_SIZE - 4)
#define UNKNOWN_S 14400 /* the age that a load of unknown delay adds */

/* CRC-32 as zlib computes it. */
static uint32_t checksum(const uint8_t *blob) {
    uint32_t crc = 0xFFFFFFFFUL;
    for (int i = 0; i < 8 * SUMMED; i++) {
        const uint32_t bit = (crc ^ (uint32_t)(blob[i >> 3] >> (i & 7))) & 1U;
        crc = (crc >> 1) ^ (bit ? 0xEDB88320UL : 0U);
    }
    return ~crc;
}

static void put(uint8_t *at, uint32_t value, int size) {
    for (; size > 0; size--, value >>= 8) {
        *at++ = (uint8_t)value;
    }
}

static uint32_t get(const uint8_t *at, int size) {
    uint32_t value = 0;
    while (size > 0) {
        value = (value << 8) | at[--size];
    }
    return value;
}

static int16_t get_signed(const uint8_t *at) {
    return (int16_t)ucf_wrap((int32_t)get(at, 2));
}

void ucf_calibration_save(const ucf_estimator *self, uint8_t *blob) {
    ucf_zero(blob, UCF_BLOB_SIZE);
    put(blob, MAGIC, 4);
    blob[4] = VERSION;
    blob[5] = (uint8_t)self->count;
    uint8_t *at = blob + HEADER;
    for (const ucf_reading *r = self->readings; r < self->readings + self->count; r++) {
        put(at, (uint32_t)r->age, 4);
        put(at + 4, (uint32_t)r->pressure[0], 2);
        put(at + 6, (uint32_t)r->pressure[1], 2);
        at += 8;
        for (int i = 0; i < UCF_FEATURES; i++, at += 2) {
            put(at, (uint32_t)r->feature[i], 2);
        }
    }
    put(blob + SUMMED, checksum(blob), 4);
}

static ucf_status check(const uint8_t *blob, size_t size) {
    const int known = size < 4 ? (int)size : 4;
    for (int i = 0; i < known; i++) {
        if (blob[i] != (uint8_t)(MAGIC >> (8 * i))) {
            return UCF_BLOB_FOREIGN;
        }
    }
    if (size > 4 && blob[4] > VERSION) {
        return UCF_BLOB_VERSION;
    }
    if (size < UCF_BLOB_SIZE) {
        return UCF_BLOB_TRUNCATED;
    }
    if (size > UCF_BLOB_SIZE || get(blob + SUMMED, 4) != checksum(blob) || blob[4] != VERSION ||
        blob[5] > UCF_READINGS) {
        return UCF_BLOB_CORRUPT;
    }
    uint32_t newer = 0;
    const uint8_t *at = blob + HEADER;
    for (int i = 0; i < blob[5]; i++, at += STRIDE) {
        const uint32_t age = get(at, 4);
        if (age < newer || age > UCF_OLDEST ||
            !ucf_reading_possible(get_signed(at + 4), get_signed(at + 6))) {
            return UCF_BLOB_CORRUPT;
        }
        newer = age;
    }
    return UCF_OK;
}

ucf_status ucf_calibration_load(ucf_estimator *self, const uint8_t *blob, size_t size, int32_t elapsed_s) {
    const ucf_status status = check(blob, size);
    if (status != UCF_OK) {
        return status;
    }
    elapsed_s = elapsed_s < 0 ? UNKNOWN_S : ucf_min(elapsed_s, UCF_OLDEST);
    self->count = blob[5];
    const uint8_t *at = blob + HEADER;
    for (ucf_reading *r = self->readings; r < self->readings + self->count; r++) {
        r->age = ucf_min((int32_t)get(at, 4) + elapsed_s, UCF_OLDEST);
        r->pressure[0] = get_signed(at + 4);
        r->pressure[1] = get_signed(at + 6);
        at += 8;
        for (int i = 0; i < UCF_FEATURES; i++, at += 2) {
            r->feature[i] = get_signed(at);
        }
    }
    ucf_estimator_refit(self);
    return UCF_OK;
}
