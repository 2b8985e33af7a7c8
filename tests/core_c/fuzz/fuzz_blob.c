/* A calibration that is cut, padded, damaged, or changed and given a right checksum again. */
#include <string.h>

#include "wearer.h"

#define SUMMED (UCF_BLOB_SIZE - 4)

static void seal(uint8_t *blob) {
    uint32_t crc = UINT32_MAX;
    for (int index = 0; index < SUMMED; index++) {
        crc ^= blob[index];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc & 1 ? crc >> 1 ^ 0xEDB88320U : crc >> 1;
        }
    }
    for (int index = 0; index < 4; index++) {
        blob[SUMMED + index] = (uint8_t)(~crc >> 8 * index);
    }
}

/* From a copy of just that size, so that the sanitizer sees a read past its end. */
static ucf_status load(wearer *one, const uint8_t *blob, size_t size, int32_t elapsed_s) {
    uint8_t *copy = malloc(size + 1);
    CHECK(copy != NULL);
    memcpy(copy + 1, blob, size);
    const ucf_status status = wearer_load(one, copy + 1, size, elapsed_s);
    free(copy);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input in = {data, size};
    const ucf_config config = take_config(&in);
    uint8_t saved[UCF_BLOB_SIZE];
    uint8_t blob[UCF_BLOB_SIZE + 8] = {0};
    wearer one;
    CHECK(wearer_start(&one, &config) == UCF_OK);
    (void)load(&one, data, size, 0);
    wearer_live(&one, 9000);
    for (int32_t readings = take_range(&in, 0, 9); readings > 0; readings--) {
        wearer_cuff(&one, 1100 + 70 * readings, 700 + 30 * readings);
        wearer_live(&one, 700);
    }
    ucf_save_calibration(&one.engine, saved);
    memcpy(blob, saved, sizeof saved);
    seal(blob);
    CHECK(memcmp(blob, saved, sizeof saved) == 0);
    const size_t length = (size_t)take_range(&in, 0, sizeof blob);
    CHECK((load(&one, blob, length, 0) == UCF_OK) == (length == UCF_BLOB_SIZE));

    const int32_t elapsed_s = take_byte(&in) < 192 ? 0 : take_any(&in);
    for (int32_t edits = take_range(&in, 1, 24); edits > 0; edits--) {
        const int32_t at = 2 * take_range(&in, 0, SUMMED / 2 - 1);
        const uint32_t value = (uint32_t)take_any(&in) + (take_byte(&in) & 1 ? 0x8000U : 0);
        uint8_t edited[UCF_BLOB_SIZE];
        memcpy(edited, blob, sizeof edited);
        edited[at] = (uint8_t)value;
        edited[at + 1] = (uint8_t)(value >> 8);
        CHECK(memcmp(edited, blob, sizeof edited) == 0 || load(&one, edited, sizeof edited, 0) != UCF_OK);
        seal(edited);
        if (load(&one, edited, sizeof edited, elapsed_s) == UCF_OK) {
            memcpy(blob, edited, sizeof edited);
        }
    }
    wearer_change(&one, &in);
    wearer_live(&one, 4000);
    wearer_cuff(&one, 1200, 800);
    wearer_undo(&one);
    wearer_live(&one, 2000);
    return 0;
}
