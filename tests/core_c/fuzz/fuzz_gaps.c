/* Samples lost from any stream, streams that stop, and early ends. Good beats come back after them all. */
#include "wearer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input in = {data, size};
    ucf_config config = take_config(&in);
    wearer one;
    config.contact_level = config.full_scale = 0;
    CHECK(wearer_start(&one, &config) == UCF_OK);
    const body resting = one.body;
    while (in.size > 0 && one.calls_left > 0) {
        const uint8_t step = take_byte(&in);
        one.faults = step & 31;
        if (step & 32) {
            wearer_change(&one, &in);
        }
        wearer_live(&one, take_magnitude(&in, 14));
        if (step & 64) {
            wearer_cuff(&one, 1200, 800);
        }
        if (step & 128) {
            wearer ended = one;
            wearer_finish(&ended);
            wearer_finish(&ended);
        }
    }
    one.faults = 0;
    one.body = resting;
    one.calls_left = INT32_MAX;
    wearer_live(&one, 2000);
    one.beat.flags = UCF_GAP;
    for (int second = 0; one.beat.flags != 0; second++) {
        /* Against a lock-up, not a measure of recovery: the pulse may just have shrunk 8000 times. */
        CHECK(second < 120);
        wearer_live(&one, 1000);
    }
    return 0;
}
