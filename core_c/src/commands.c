/* What a session does with the lines it receives. */
#include "fixed.h"
#include "session_parts.h"

#define CLOCK_MASK INT32_C(0x3FFFFFFF)
#define MOST_SAMPLES 9

/* Names as ucf_reader holds them. */
#define NAME2(a, b) ((((int32_t)(a) % 32) << 5) | ((b) % 32))
#define NAME3(a, b, c) ((NAME2(a, b) << 5) | ((c) % 32))
#define NAME4(a, b, c, d) ((NAME3(a, b, c) << 5) | ((d) % 32))
#define NAME5(a, b, c, d, e) ((NAME4(a, b, c, d) << 5) | ((e) % 32))
#define NAME6(a, b, c, d, e, f) ((NAME5(a, b, c, d, e) << 5) | ((f) % 32))
#define NAME_OK NAME2('o', 'k')
#define NAME_ID NAME2('i', 'd')
#define NAME_RAW NAME3('r', 'a', 'w')
#define NAME_TIME NAME4('t', 'i', 'm', 'e')
#define NAME_CUFF NAME4('c', 'u', 'f', 'f')
#define NAME_UNDO NAME4('u', 'n', 'd', 'o')
#define NAME_GET NAME3('g', 'e', 't')
#define NAME_PUT NAME3('p', 'u', 't')
#define NAME_LOAD NAME4('l', 'o', 'a', 'd')
#define NAME_REPLAY NAME6('r', 'e', 'p', 'l', 'a', 'y')
#define NAME_SET NAME3('s', 'e', 't')
#define NAME_START NAME5('s', 't', 'a', 'r', 't')
#define NAME_FEED NAME4('f', 'e', 'e', 'd')
#define NAME_FINISH NAME6('f', 'i', 'n', 'i', 's', 'h')
#define NAME_LIVE NAME4('l', 'i', 'v', 'e')

enum {
    KIND_PPG = 1,
    KIND_PPG_AND_RED = 2,
    KIND_ECG = 3
};

/* Places in the answer to `feed` and `finish`. */
enum {
    STATUS,
    BEATS,
    PPG_TICKS,
    ECG_TICKS,
    WORST_TICKS,
    ANSWER_FIELDS
};

static int stored(ucf_session *session, ucf_status status) {
    return status != UCF_OK || ucf_session_save(session) ? (int)status : UCF_NOT_STORED;
}

/* Whether the fields are an index and at least one value, which all fall within `size` places. */
static bool fits(const int32_t *fields, int count, int size) {
    return count > 1 && fields[0] >= 0 && fields[0] <= size - (count - 1);
}

static int get(ucf_session *session) {
    uint8_t blob[UCF_BLOB_SIZE];
    ucf_save_calibration(session->engine, blob);
    ucf_writer_begin(&session->writer, "blob");
    for (int index = 0; index < UCF_BLOB_SIZE; index++) {
        ucf_writer_field(&session->writer, blob[index]);
    }
    ucf_writer_end(&session->writer);
    return UCF_OK;
}

static int put(ucf_session *session, const int32_t *fields, int count) {
    if (!fits(fields, count, UCF_BLOB_SIZE)) {
        return UCF_BAD_FIELD;
    }
    for (int index = 1; index < count; index++) {
        if (fields[index] < 0 || fields[index] > 255) {
            return UCF_BAD_FIELD;
        }
    }
    for (int index = 1; index < count; index++) {
        session->held[fields[0] + index - 1] = (uint8_t)fields[index];
    }
    return UCF_OK;
}

static int load(ucf_session *session, const int32_t *fields, int count) {
    if (count < 2 || fields[0] < 0 || fields[0] > UCF_BLOB_SIZE) {
        return UCF_BAD_FIELD;
    }
    return stored(session,
                  ucf_load_calibration(session->engine, session->held, (size_t)fields[0], fields[1]));
}

static int replay(ucf_session *session) {
    if (!session->replaying) {
        ucf_save_calibration(session->engine, session->own);
    }
    session->replaying = true;
    ucf_default_config(&session->replay_config);
    return (int)ucf_session_start(session, &session->replay_config);
}

static int set(ucf_session *session, const int32_t *fields, int count) {
    int32_t *settings = (int32_t *)&session->replay_config;
    if (!fits(fields, count, UCF_FIELDS_OF(ucf_config))) {
        return UCF_BAD_FIELD;
    }
    for (int index = 1; index < count; index++) {
        settings[fields[0] + index - 1] = fields[index];
    }
    return UCF_OK;
}

/* One timed call of the engine; any other kind than the three ends the recording. True: a beat was sent. */
static bool push(ucf_session *session, int kind, int32_t value, int32_t red) {
    const ucf_port *port = session->port;
    int32_t *answer = session->answer;
    bool complete = false;
    int32_t ticks;
    uint32_t began = port->clock(port->context);
    if (kind == KIND_ECG) {
        ucf_push_ecg(session->engine, value);
    } else if (kind) {
        complete = ucf_push_ppg(session->engine, value, red, &session->beat);
    } else {
        complete = ucf_finish(session->engine, &session->beat);
    }
    ticks = (int32_t)((port->clock(port->context) - began) & (uint32_t)CLOCK_MASK);
    if (complete) {
        ucf_session_send_beat(session, ticks);
    } else if (kind) {
        int stream = kind == KIND_ECG ? ECG_TICKS : PPG_TICKS;
        answer[stream] = (answer[stream] + ticks) & CLOCK_MASK;
        answer[WORST_TICKS] = ucf_max(answer[WORST_TICKS], ticks);
    }
    answer[BEATS] = session->beats;
    session->answer_count = ANSWER_FIELDS;
    return complete;
}

static int feed(ucf_session *session, const int32_t *fields, int count) {
    int32_t kinds = 0; /* two bits a sample, the first lowest */
    int samples = 0;
    int values = 0;
    for (int32_t digits = count ? fields[0] : 0; digits > 0; digits = ucf_div(digits, 10)) {
        int32_t kind = digits - 10 * ucf_div(digits, 10);
        if (kind < KIND_PPG || kind > KIND_ECG || ++samples > MOST_SAMPLES) {
            return UCF_BAD_FIELD;
        }
        kinds = (kinds << 2) | kind;
        values += kind == KIND_PPG_AND_RED ? 2 : 1;
    }
    if (samples == 0 || count != 1 + values) {
        return UCF_BAD_FIELD;
    }
    for (; kinds; kinds >>= 2) {
        int kind = (int)(kinds & 3);
        int32_t value = *++fields;
        push(session, kind, value, kind == KIND_PPG_AND_RED ? *++fields : (int32_t)UCF_NONE);
    }
    return UCF_OK;
}

static int carry_out_in_replay(ucf_session *session, int32_t name, const int32_t *fields, int count) {
    if (name != NAME_SET && name != NAME_START && name != NAME_FEED && name != NAME_FINISH) {
        return UCF_UNKNOWN_COMMAND;
    }
    if (!session->replaying) {
        return UCF_NOT_REPLAYING;
    }
    switch (name) {
    case NAME_SET:
        return set(session, fields, count);
    case NAME_START:
        return (int)ucf_session_start(session, &session->replay_config);
    case NAME_FEED:
        return feed(session, fields, count);
    default:
        while (push(session, 0, UCF_NONE, UCF_NONE)) {
        }
        return UCF_OK;
    }
}

static int carry_out(ucf_session *session, int32_t name, const int32_t *fields, int count) {
    switch (name) {
    case NAME_ID:
        ucf_session_banner(session);
        return UCF_OK;
    case NAME_RAW:
        if (count < 1) {
            return UCF_BAD_FIELD;
        }
        session->raw = fields[0] != 0;
        session->ppg_raw.count = session->ecg_raw.count = 0;
        return UCF_OK;
    case NAME_TIME:
        if (count < 1 || fields[0] < 0) {
            return UCF_BAD_FIELD;
        }
        session->host_minute = fields[0];
        return UCF_OK;
    case NAME_CUFF:
        return count < 2 ? UCF_BAD_FIELD : stored(session, ucf_cuff(session->engine, fields[0], fields[1]));
    case NAME_UNDO:
        return stored(session, ucf_undo_cuff(session->engine));
    case NAME_GET:
        return get(session);
    case NAME_PUT:
        return put(session, fields, count);
    case NAME_LOAD:
        return load(session, fields, count);
    case NAME_REPLAY:
        return replay(session);
    case NAME_LIVE:
        return (int)(session->replaying ? ucf_session_restart(session) : UCF_OK);
    default:
        return carry_out_in_replay(session, name, fields, count);
    }
}

static void command(ucf_session *session) {
    const ucf_reader *reader = &session->reader;
    session->silent_s = 0;
    if (reader->fields[0] != session->tag || reader->name == NAME_ID || reader->name == NAME_GET) {
        session->tag = reader->fields[0];
        ucf_zero(session->answer, sizeof session->answer);
        session->answer_count = 1;
        session->answer[STATUS] = carry_out(session, reader->name, reader->fields + 1, reader->count - 1);
    }
    ucf_session_send_answer(session);
}

static const char *typed(ucf_session *session, int32_t name) {
    int count = session->reader.count;
    int32_t sbp = session->reader.fields[0];
    int32_t dbp = session->reader.fields[1];
    int status = UCF_OK;
    if (name == NAME_ID && count == 0) {
        ucf_session_banner(session);
    } else if (name == NAME_UNDO && count == 0) {
        status = stored(session, ucf_undo_cuff(session->engine));
    } else if (name == NAME_CUFF && count == 2 && sbp >= 0 && sbp < 1000 && dbp >= 0 && dbp < 1000) {
        status = stored(session, ucf_cuff(session->engine, sbp * 10, dbp * 10));
    } else {
        return "type: cuff 120/80, undo or id";
    }
    switch (status) {
    case UCF_OK:
        return "done";
    case UCF_NOT_STORED:
        return "done, but not stored";
    case UCF_BAD_CUFF:
        return "refused: impossible pressure";
    case UCF_NO_SIGNAL:
        return "refused: no steady pulse";
    default:
        return "nothing to undo";
    }
}

void ucf_session_receive(ucf_session *session, uint8_t byte) {
    const ucf_reader *reader = &session->reader;
    ucf_line kind = ucf_reader_push(&session->reader, byte);
    if (kind == UCF_LINE_CHECKED) {
        if (reader->name != NAME_OK && reader->count && reader->fields[0] >= 0) { /* an echo gets no answer */
            command(session);
        }
    } else if (kind == UCF_LINE_DAMAGED) {
        session->damaged = (session->damaged + 1) & UCF_NUMBER_MASK;
    } else if (kind != UCF_LINE_PENDING) {
        ucf_writer_note(&session->writer, typed(session, kind == UCF_LINE_TYPED ? reader->name : 0));
    }
}
