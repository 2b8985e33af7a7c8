/* A person's calibration as bytes. */
#ifndef UNCUFF_CALIBRATION_H
#define UNCUFF_CALIBRATION_H

#include <stddef.h>

#include "uncuff/estimator.h"

#ifdef __cplusplus
extern "C" {
#endif

#define UCF_BLOB_SIZE 300

void ucf_calibration_save(const ucf_estimator *self, uint8_t *blob);
/* elapsed_s: seconds since the save, or UCF_NONE when unknown. */
ucf_status ucf_calibration_load(ucf_estimator *self, const uint8_t *blob, size_t size, int32_t elapsed_s);

#ifdef __cplusplus
}
#endif

#endif
