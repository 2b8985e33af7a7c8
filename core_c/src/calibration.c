#include "uncuff/calibration.h"

#include "fixed.h"

#define MAGIC 0x43464355UL /* "UCFC" */
#define VERSION 1
#define HEADER 8
#define STRIDE 36
#define SUMMED (UCF_BLOB_SIZE - 4)
#define UNKNOWN_S 14400 /* the age that a load of unknown delay adds */
/* The CRC-32 of any bytes that end in their own, before its last inversion. */
#define RESIDUE 0xDEBB20E3UL

/* CRC-32 as zlib computes it, but for the last inversion. */
static uint32_t checksum(const uint8_t *blob, int size) {
    uint32_t crc = 0xFFFFFFFFUL;
    for (; size > 0; size--) {
        crc ^= *blob++;
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc & 1U) != 0 ? (crc >> 1) ^ 0xEDB88320UL : crc >> 1;
        }
    }
    return crc;
}

UCF_NOINLINE static uint8_t *put(uint8_t *at, uint32_t value, int size) {
    for (; size > 0; size--, value >>= 8) {
        *at++ = (uint8_t)value;
    }
    return at;
}

/* A signed 16-bit number. */
UCF_NOINLINE static int32_t get(const uint8_t *at) {
    return at[0] + 256 * (int32_t)((at[1] ^ 128) - 128);
}

void ucf_calibration_save(const ucf_estimator *self, uint8_t *blob) {
    ucf_zero(blob, UCF_BLOB_SIZE);
    uint8_t *at = put(put(blob, MAGIC, 4), VERSION | (uint32_t)self->count << 8, 4);
    const ucf_reading *r = self->readings;
    for (int left = self->count; left > 0; left--, r++) {
        at = put(at, (uint32_t)r->age, 4);
        for (int i = 0; i < UCF_FEATURES + 2; i++) {
            at = put(at, (uint32_t)r->value[i], 2);
        }
    }
    put(blob + SUMMED, ~checksum(blob, SUMMED), 4);
}

static ucf_status check(const uint8_t *blob, size_t size) {
    for (size_t i = 0; i < 4 && i < size; i++) {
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
    if (size > UCF_BLOB_SIZE || checksum(blob, UCF_BLOB_SIZE) != RESIDUE || blob[4] != VERSION ||
        blob[5] > UCF_READINGS) {
        return UCF_BLOB_CORRUPT;
    }
    const uint8_t *at = blob + HEADER;
    for (int left = blob[5]; left > 0; left--, at += STRIDE) {
        if (at[3] != 0 || !ucf_reading_possible(get(at + STRIDE - 4), get(at + STRIDE - 2))) {
            return UCF_BLOB_CORRUPT;
        }
    }
    return UCF_OK;
}

ucf_status ucf_calibration_load(ucf_estimator *self, const uint8_t *blob, size_t size, int32_t elapsed_s) {
    const ucf_status status = check(blob, size);
    if (status != UCF_OK) {
        return status;
    }
    elapsed_s = elapsed_s < 0 ? UNKNOWN_S : elapsed_s;
    self->count = blob[5];
    blob += HEADER;
    ucf_reading *r = self->readings;
    for (int left = self->count; left > 0; left--, r++) {
        r->age = ucf_min((get(blob) & 65535) + 65536 * blob[2], UCF_OLDEST - elapsed_s) + elapsed_s;
        blob += 4;
        for (int i = 0; i < UCF_FEATURES + 2; i++, blob += 2) {
            r->value[i] = (int16_t)get(blob);
        }
    }
    ucf_estimator_refit(self);
    return UCF_OK;
}
