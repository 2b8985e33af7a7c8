/* What a session sends, and the live stream. commands.c has what it receives. */
#include "fixed.h"
#include "session_parts.h"

/* A host that is silent for this long in a replay has gone. */
#define PATIENCE_S 30

static int32_t next(int32_t number) {
    return (number + 1) & UCF_NUMBER_MASK;
}

static void send_fields(ucf_writer *writer, const int32_t *fields, int count) {
    for (int index = 0; index < count; index++) {
        ucf_writer_field(writer, fields[index]);
    }
    ucf_writer_end(writer);
}

static void send_raw(ucf_writer *writer, ucf_raw *raw, const char *name, int32_t samples) {
    if (raw->count == UCF_RAW_VALUES) {
        raw->count = 0;
        ucf_writer_begin(writer, name);
        ucf_writer_field(writer, (raw->number - samples) & UCF_NUMBER_MASK);
        send_fields(writer, raw->values, UCF_RAW_VALUES);
    }
}

void ucf_session_send_beat(ucf_session *session, int32_t ticks) {
    ucf_writer_begin(&session->writer, "beat");
    ucf_writer_field(&session->writer, session->beats);
    ucf_writer_field(&session->writer, ticks);
    send_fields(&session->writer, (const int32_t *)&session->beat, UCF_FIELDS_OF(ucf_beat));
    session->beats = next(session->beats);
}

void ucf_session_send_answer(ucf_session *session) {
    ucf_writer_begin(&session->writer, "ok");
    ucf_writer_field(&session->writer, session->tag);
    send_fields(&session->writer, session->answer, session->answer_count);
}

ucf_status ucf_session_start(ucf_session *session, const ucf_config *config) {
    ucf_status status = ucf_init(session->engine, config);
    if (status == UCF_OK) {
        session->beats = 0;
        session->ppg_raw.number = session->ecg_raw.number = 0;
        session->ppg_raw.count = session->ecg_raw.count = 0;
    }
    return status;
}

void ucf_session_init(ucf_session *session, ucf_engine *engine, const ucf_config *config,
                      const ucf_port *port) {
    ucf_zero(session, sizeof *session);
    session->engine = engine;
    session->config = config;
    session->port = port;
    session->writer.put = port->put;
    session->writer.context = port->context;
    session->sensor = UCF_SENSOR_NONE;
    session->tag = session->host_minute = UCF_NONE;
}

void ucf_session_banner(ucf_session *session) {
    ucf_writer *writer = &session->writer;
    ucf_writer_begin(writer, "uncuff");
    ucf_writer_field(writer, UCF_PROTOCOL_VERSION);
    ucf_writer_field(writer, session->port->firmware);
    ucf_writer_field(writer, session->sensor);
    ucf_writer_field(writer, session->replaying);
    ucf_writer_field(writer, session->config->ppg_rate_uhz);
    ucf_writer_field(writer, session->config->ecg_rate_uhz);
    ucf_writer_field(writer, session->config->inverted);
    ucf_writer_field(writer, session->port->clock_hz);
    ucf_writer_field(writer, UCF_BLOB_SIZE);
    ucf_writer_end(writer);
}

bool ucf_session_ppg(ucf_session *session, int32_t ppg, int32_t red) {
    ucf_raw *raw = &session->ppg_raw;
    if (session->replaying) {
        return false;
    }
    raw->number = next(raw->number);
    if (session->raw) {
        raw->values[raw->count++] = ppg;
        raw->values[raw->count++] = red;
        send_raw(&session->writer, raw, "ppg", UCF_RAW_VALUES / 2);
    }
    if (!ucf_push_ppg(session->engine, ppg, red, &session->beat)) {
        return false;
    }
    ucf_session_send_beat(session, UCF_NONE);
    return true;
}

void ucf_session_ecg(ucf_session *session, int32_t ecg) {
    ucf_raw *raw = &session->ecg_raw;
    if (session->replaying) {
        return;
    }
    raw->number = next(raw->number);
    session->lead_off = ecg == UCF_NONE;
    if (session->raw) {
        raw->values[raw->count++] = ecg;
        send_raw(&session->writer, raw, "ecg", UCF_RAW_VALUES);
    }
    ucf_push_ecg(session->engine, ecg);
}

void ucf_session_second(ucf_session *session) {
    ucf_writer *writer = &session->writer;
    if (session->replaying) {
        session->replay_s = next(session->replay_s);
        session->silent_s = (uint8_t)ucf_min(session->silent_s + 1, PATIENCE_S);
        if (session->silent_s == PATIENCE_S && session->sensor != UCF_SENSOR_NONE) {
            ucf_session_restart(session);
        }
        return;
    }
    ucf_writer_begin(writer, "state");
    ucf_writer_field(writer, ucf_signal(session->engine));
    ucf_writer_field(writer, session->sensor);
    ucf_writer_field(writer, session->lead_off);
    ucf_writer_field(writer, session->damaged);
    ucf_writer_end(writer);
}

bool ucf_session_save(ucf_session *session) {
    if (session->replaying) {
        return true;
    }
    ucf_save_calibration(session->engine, session->own);
    return session->port->store != NULL && session->port->store(session->port->context, session->own);
}

ucf_status ucf_session_restart(ucf_session *session) {
    ucf_status status;
    if (!session->replaying) {
        ucf_save_calibration(session->engine, session->own);
    }
    status = ucf_session_start(session, session->config);
    if (status == UCF_OK) {
        ucf_load_calibration(session->engine, session->own, UCF_BLOB_SIZE, session->replay_s);
        session->replaying = false;
        session->replay_s = 0;
        ucf_session_banner(session);
    }
    return status;
}
