/* Times each call of a script. Usage: latency SCRIPT
 *
 * SCRIPT holds a ucf_config and then rows of three int32_t, as Script has them. For each call that completes
 * a beat this prints its nanoseconds and those of each stage, which wrappers from latency.py add up. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "uncuff.h"

enum {
    ECG = 2,
    CUFF = 3,
    MOST_STAGES = 32
};

extern const int stage_count;
long long stage_ns[MOST_STAGES];
long long now_ns(void);

long long now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

int main(int argc, char **argv) {
    static ucf_engine engine;
    ucf_config config;
    ucf_beat beat;
    int32_t call[3];
    FILE *script = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!script || fread(&config, sizeof config, 1, script) != 1 || ucf_init(&engine, &config) != UCF_OK) {
        return 1;
    }
    while (fread(call, sizeof call, 1, script) == 1) {
        if (call[0] == ECG) {
            ucf_push_ecg(&engine, call[1]);
        } else if (call[0] == CUFF) {
            ucf_cuff(&engine, call[1], call[2]);
        } else {
            memset(stage_ns, 0, sizeof stage_ns);
            const long long start = now_ns();
            if (ucf_push_ppg(&engine, call[1], call[2], &beat)) {
                printf("%lld", now_ns() - start);
                for (int stage = 0; stage < stage_count; stage++) {
                    printf(" %lld", stage_ns[stage]);
                }
                printf("\n");
            }
        }
    }
    return fclose(script);
}
