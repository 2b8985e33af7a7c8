#include "uncuff/calibration.h"

#include "fixed.h"

static uint8_t checksum(const uint8_t *blob) {
    uint8_t sum = 0;
    for (int i = 0; i < UCF_BLOB_SIZE - 1; i++) {
        sum = (uint8_t)(sum + blob[i]);
    }
    return sum;
}

void ucf_calibration_save(const ucf_estimator *self, uint8_t *blob) {
    ucf_zero(blob, UCF_BLOB_SIZE);
    blob[0] = 'U';
    for (int i = 0; i < 4; i++) {
        const int32_t word = i < 3 ? self->reading[i] : self->age >> 1;
        blob[2 + 2 * i] = (uint8_t)word;
        blob[3 + 2 * i] = (uint8_t)(word >> 8);
    }
    blob[UCF_BLOB_SIZE - 1] = checksum(blob);
}

ucf_status ucf_calibration_load(ucf_estimator *self, const uint8_t *blob, size_t size, int32_t elapsed_s) {
    if (size > 0 && blob[0] != 'U') {
        return UCF_BLOB_FOREIGN;
    }
    if (size < UCF_BLOB_SIZE) {
        return UCF_BLOB_TRUNCATED;
    }
    if (size > UCF_BLOB_SIZE || blob[UCF_BLOB_SIZE - 1] != checksum(blob)) {
        return UCF_BLOB_CORRUPT;
    }
    for (int i = 0; i < 3; i++) {
        self->reading[i] = blob[2 + 2 * i] + 256L * blob[3 + 2 * i];
        self->earlier[i] = 0;
    }
    self->age = 2 * (blob[8] + 256L * blob[9]) + (elapsed_s < 0 ? 14400 : ucf_min(elapsed_s, 86400L));
    return UCF_OK;
}
