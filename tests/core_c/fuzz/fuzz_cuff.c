/* Any cuff readings, taken back or not, while the wearer changes and time passes. */
#include "wearer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input in = {data, size};
    const ucf_config config = take_config(&in);
    uint8_t blob[UCF_BLOB_SIZE];
    wearer one;
    CHECK(wearer_start(&one, &config) == UCF_OK);
    wearer_live(&one, 8000);
    while (in.size > 0 && one.calls_left > 0) {
        const uint8_t step = take_byte(&in);
        const bool wild = step & 8;
        switch (step % 8) {
        case 0:
        case 1:
        case 2: {
            const int32_t sbp = wild ? take_any(&in) : take_range(&in, 300, 3200);
            const int32_t dbp = wild ? take_any(&in) : take_range(&in, 100, sbp);
            CHECK(wearer_cuff(&one, sbp, dbp) != UCF_OK || (0 < dbp && dbp < sbp && sbp < 5000));
            break;
        }
        case 3:
            wearer_undo(&one);
            break;
        case 4:
            ucf_save_calibration(&one.engine, blob);
            wearer_load(&one, blob, sizeof blob, take_any(&in));
            break;
        case 5:
            wearer_change(&one, &in);
            break;
        default:
            wearer_live(&one, 400 * (step / 8 + 1));
        }
    }
    wearer_live(&one, 2000);
    wearer_finish(&one);
    return 0;
}
