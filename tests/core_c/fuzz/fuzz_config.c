/* Any configuration is either refused or runs. */
#include <string.h>

#include "wearer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input in = {data, size};
    ucf_config config = take_config(&in);
    int32_t fields[sizeof config / sizeof(int32_t)];
    wearer one;
    memcpy(fields, &config, sizeof config);
    for (int changes = take_range(&in, 0, 3); changes > 0; changes--) {
        const int32_t index = take_range(&in, 0, (int32_t)(sizeof fields / sizeof fields[0]) - 1);
        fields[index] = take_any(&in);
    }
    memcpy(&config, fields, sizeof config);
    const ucf_status status = wearer_start(&one, &config);
    CHECK(status <= UCF_BAD_SETTING);
    if (status == UCF_OK) {
        CHECK(config.ppg_rate_uhz >= 20000000 && config.ppg_rate_uhz <= 1000000000);
        wearer_live(&one, 9000);
        wearer_cuff(&one, 1200, 800);
        wearer_change(&one, &in);
        wearer_live(&one, 4000);
        wearer_finish(&one);
    }
    return 0;
}
