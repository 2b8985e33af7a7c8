/* Any bytes into a session, among commands whose checksums are right. All that it sends must be readable. */
#include <string.h>

#include "uncuff/session.h"
#include "wearer.h"

typedef struct {
    ucf_session session;
    ucf_reader host;
    uint32_t clock;
    bool can_store;
} wires;

static void to_host(void *context, uint8_t byte) {
    const ucf_line line = ucf_reader_push(&((wires *)context)->host, byte);
    CHECK(byte == '\r' || byte == '\n' || (byte >= ' ' && byte <= '~'));
    CHECK(line == UCF_LINE_PENDING || line == UCF_LINE_CHECKED);
}

static void to_board(void *context, uint8_t byte) {
    ucf_session_receive(&((wires *)context)->session, byte);
}

static uint32_t tick(void *context) {
    return ((wires *)context)->clock += 0x2F000001U;
}

static bool store(void *context, const uint8_t *blob) {
    (void)blob;
    return ((wires *)context)->can_store;
}

static void send_command(wires *line, input *in) {
    static const char *const names[] = {"id",     "raw", "time",  "cuff", "undo",   "get",  "put", "load",
                                        "replay", "set", "start", "feed", "finish", "live", "ok",  "new"};
    ucf_writer writer = {to_board, line, 0};
    ucf_writer_begin(&writer, names[take_byte(in) % (sizeof names / sizeof names[0])]);
    for (int32_t count = take_range(in, 0, UCF_LINE_FIELDS + 2); count > 0; count--) {
        const int32_t small = take_byte(in);
        ucf_writer_field(&writer, small < 192 ? small : take_any(in) % (1 << 30));
    }
    ucf_writer_end(&writer);
}

/* Two beats of a sawtooth, live or replayed. */
static void send_pulses(wires *line) {
    ucf_writer writer = {to_board, line, 0};
    for (int32_t index = 0; index < 40; index++) {
        const int32_t level = 9000 - 100 * (index % 20);
        ucf_session_ppg(&line->session, level, level);
        ucf_session_ecg(&line->session, level);
        if (line->session.replaying) {
            ucf_writer_begin(&writer, "feed");
            ucf_writer_field(&writer, index);
            ucf_writer_field(&writer, 1111);
            for (int repeat = 0; repeat < 4; repeat++) {
                ucf_writer_field(&writer, level);
            }
            ucf_writer_end(&writer);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input in = {data, size};
    wires line;
    wearer one;
    const ucf_config config = take_config(&in);
    const uint8_t options = take_byte(&in);
    const ucf_port port = {to_host, tick, options & 1 ? store : NULL, &line, 1000000, UCF_FIRMWARE_ARDUINO};
    memset(&line, 0, sizeof line);
    line.can_store = options & 2;
    CHECK(wearer_start(&one, &config) == UCF_OK);
    wearer_live(&one, options & 4 ? 8000 : 0);
    ucf_session_init(&line.session, &one.engine, &config, &port);
    line.session.sensor = options >> 6;
    if (options & 8) { /* as after a month, with each count about to wrap */
        line.session.beats = line.session.ppg_raw.number = line.session.ecg_raw.number = UCF_TIME_MASK - 1;
        line.session.damaged = UCF_TIME_MASK - 1;
    }
    while (in.size > 0) {
        const uint8_t byte = take_byte(&in);
        if (byte < 128) {
            to_board(&line, byte);
        } else if (byte < 136) {
            to_board(&line, take_byte(&in));
        } else if (byte < 240) {
            send_command(&line, &in);
        } else if (byte < 248) {
            send_pulses(&line);
        } else {
            for (int second = 0; second < 8; second++) {
                ucf_session_second(&line.session);
            }
        }
    }
    const ucf_session *end = &line.session;
    CHECK(((end->beats | end->damaged | end->ppg_raw.number | end->ecg_raw.number) & ~UCF_TIME_MASK) == 0);
    return 0;
}
