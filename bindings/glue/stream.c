#include "stream.h"

size_t ucf_glue_stream(ucf_engine *engine, const int32_t *ppg, const int32_t *red, size_t n,
                       const int32_t *ecg, size_t n_ecg, int64_t lead, ucf_beat *beats, int32_t *at_sample) {
    size_t found = 0;
    size_t k = 0;
    for (size_t i = 0; i < n; i++) {
        for (; lead >= 0 && k < n_ecg; k++) {
            ucf_push_ecg(engine, ecg[k]);
            lead -= engine->config.ppg_rate_uhz;
        }
        lead += engine->config.ecg_rate_uhz;
        if (ucf_push_ppg(engine, ppg[i], red == NULL ? UCF_NONE : red[i], &beats[found])) {
            at_sample[found++] = (int32_t)i;
        }
    }
    return found;
}
