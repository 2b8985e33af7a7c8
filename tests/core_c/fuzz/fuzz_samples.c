/* Pulses of any size and shape, between stretches of arbitrary samples. */
#include "wearer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input in = {data, size};
    const ucf_config config = take_config(&in);
    wearer one;
    CHECK(wearer_start(&one, &config) == UCF_OK);
    while (in.size > 0 && one.calls_left > 0) {
        const uint8_t step = take_byte(&in);
        const int32_t count = step / 4 + 1;
        if (step % 4 == 0) {
            const int32_t ppg = take_any(&in);
            const int32_t red = take_any(&in);
            for (int32_t index = 0; index < count; index++) {
                wearer_push_ppg(&one, ppg, red);
            }
        } else if (step % 4 == 1) {
            const int32_t ecg = take_any(&in);
            for (int32_t index = 0; index < count; index++) {
                ucf_push_ecg(&one.engine, ecg); /* also into an engine that has no ECG */
            }
        } else {
            wearer_change(&one, &in);
            wearer_live(&one, 200 * count);
            if (step % 4 == 3) {
                wearer_cuff(&one, 1200, 800);
            }
        }
    }
    wearer_finish(&one);
    return 0;
}
