/* A board's side of the serial protocol (docs/protocol.md): commands in; beats, state and samples out.
 *
 *     ucf_init(&engine, &config);                     then load the stored calibration, if there is one
 *     ucf_session_init(&session, &engine, &config, &port);
 *     session.sensor = UCF_SENSOR_OK;
 *     ucf_session_banner(&session);
 *
 * Then hand over each byte received, each sample and each second, all from one thread.
 * Firmware with no sensor needs ucf_session_receive() alone. */
#ifndef UNCUFF_SESSION_H
#define UNCUFF_SESSION_H

#include "uncuff.h"
#include "uncuff/protocol.h"

#ifdef __cplusplus
extern "C" {
#endif

#define UCF_PROTOCOL_VERSION 1
#define UCF_RAW_VALUES 10

typedef enum {
    UCF_FIRMWARE_PYTHON = 1,
    UCF_FIRMWARE_NATIVE = 2,
    UCF_FIRMWARE_ARDUINO = 3,
    UCF_FIRMWARE_BARE_METAL = 4
} ucf_firmware;

typedef enum {
    UCF_SENSOR_OK = 0,
    UCF_SENSOR_SILENT = 1,  /* does not answer */
    UCF_SENSOR_FOREIGN = 2, /* answers, but is another chip */
    UCF_SENSOR_NONE = 3     /* this firmware has none */
} ucf_sensor;

/* What an `ok` line can carry besides a ucf_status. */
typedef enum {
    UCF_UNKNOWN_COMMAND = 64,
    UCF_BAD_FIELD = 65,
    UCF_NOT_REPLAYING = 66,
    UCF_NOT_STORED = 67
} ucf_refusal;

/* What the firmware supplies. Each function is given `context`. */
typedef struct {
    void (*put)(void *context, uint8_t byte);          /* sends a byte, waiting if it must */
    uint32_t (*clock)(void *context);                  /* counts up, and wraps at 2^30, 2^31 or 2^32 */
    bool (*store)(void *context, const uint8_t *blob); /* keeps UCF_BLOB_SIZE bytes; NULL if it cannot */
    void *context;
    int32_t clock_hz; /* below 2^30 */
    int32_t firmware; /* a ucf_firmware */
} ucf_port;

/* One stream's sample count, and the values that wait to fill a line. */
typedef struct {
    int32_t values[UCF_RAW_VALUES];
    int32_t number;
    uint8_t count;
} ucf_raw;

typedef struct {
    int32_t sensor;      /* a ucf_sensor, which the firmware keeps up to date; UCF_SENSOR_NONE at first */
    bool replaying;      /* Live samples are ignored while this is set. When it ends, the engine starts again
                            from time 0, so both streams must start again together. */
    int32_t host_minute; /* the Unix time in minutes that a host last told, or UCF_NONE; the firmware
                            may take it and put UCF_NONE back */
    ucf_beat beat;       /* the latest */

    /* The rest is the session's own. */
    bool raw;
    bool lead_off;
    uint8_t silent_s;
    uint8_t answer_count;
    ucf_engine *engine;
    const ucf_config *config;
    const ucf_port *port;
    ucf_reader reader;
    ucf_writer writer;
    ucf_raw ppg_raw;
    ucf_raw ecg_raw;
    int32_t beats;
    int32_t damaged;
    int32_t replay_s;
    int32_t tag;
    int32_t answer[5]; /* what follows the tag in the last `ok` */
    ucf_config replay_config;
    uint8_t own[UCF_BLOB_SIZE]; /* the user's calibration, while a replay has the engine */
    uint8_t held[UCF_BLOB_SIZE];
} ucf_session;

/* `engine` has been started with `config`. All three must outlive the session. Sends nothing. */
void ucf_session_init(ucf_session *session, ucf_engine *engine, const ucf_config *config,
                      const ucf_port *port);

void ucf_session_banner(ucf_session *session);

void ucf_session_receive(ucf_session *session, uint8_t byte);

/* Push live samples, in place of ucf_push_ppg() and ucf_push_ecg(). True: session->beat is new. */
bool ucf_session_ppg(ucf_session *session, int32_t ppg, int32_t red);
void ucf_session_ecg(ucf_session *session, int32_t ecg);

/* Call once a second, in a replay too. */
void ucf_session_second(ucf_session *session);

/* Stores the user's calibration. In a replay it stores nothing, and succeeds. */
bool ucf_session_save(ucf_session *session);

/* Starts the live stream again with *config, which may have changed. The calibration stays. */
ucf_status ucf_session_restart(ucf_session *session);

#ifdef __cplusplus
}
#endif

#endif
