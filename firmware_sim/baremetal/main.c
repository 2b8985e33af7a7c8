/* The replay firmware: the engine behind the serial protocol, with no sensor and no operating system. */
#include "port.h"
#include "uncuff/session.h"

static void put(void *context, uint8_t byte) {
    (void)context;
    port_write(byte);
}

static uint32_t micros(void *context) {
    (void)context;
    return port_micros();
}

int main(void) {
    static const ucf_port port = {
        .put = put, .clock = micros, .clock_hz = 1000000L, .firmware = UCF_FIRMWARE_BARE_METAL};
    static ucf_config config;
    static ucf_engine engine;
    static ucf_session session;

    port_init();
    ucf_default_config(&config);
    ucf_init(&engine, &config);
    ucf_session_init(&session, &engine, &config, &port);
    ucf_session_banner(&session);
    for (;;) {
        ucf_session_receive(&session, port_read());
    }
}
