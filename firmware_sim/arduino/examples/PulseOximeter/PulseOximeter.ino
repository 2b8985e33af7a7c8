// Beats, SpO2 and blood pressure from a MAX30102, sent over the uncuff serial protocol. Not a medical device.
//
// Wire the sensor's SDA, SCL, VIN and GND to the board, upload, and run `uncuff monitor` on the computer.
// Or open the serial monitor at 115200 baud and, with a finger on the sensor, type a reading: cuff 120/80
// It needs about 4 KB of RAM: a Mega will do, an Uno will not.
#include <Arduino.h>
#include <UncuffMax30102.h>
#include <uncuff.h>
#include <uncuff/session.h>
#ifdef __AVR__
#include <avr/sleep.h>
#endif

#include "CalibrationStore.h"

// Set this if SpO2 reads far too low: some clone boards have their two LEDs swapped.
const bool kSwapLeds = false;
// The calibration is saved this often, so that its age outlasts a restart. An EEPROM bears it for 20 years.
const uint32_t kSaveEveryMs = 3600000;

UncuffMax30102 sensor(Wire, kSwapLeds); // NOLINT(cert-err58-cpp)
CalibrationStore store;
ucf_config config;
ucf_engine engine;
ucf_port port;
ucf_session session;
uint32_t lastSecondMs;
uint32_t lastSaveMs;

void sendByte(void * /* context */, uint8_t byte) {
    Serial.write(byte);
}

uint32_t readClock(void * /* context */) {
    return micros();
}

bool storeCalibration(void * /* context */, const uint8_t *blob) {
    return store.save(blob);
}

void setup() {
    Serial.begin(115200);
    Wire.begin();
    Wire.setClock(400000);

    ucf_default_config(&config);
    UncuffMax30102::describe(config);
    ucf_init(&engine, &config);
    store.load(engine);
    sensor.begin();

    port.put = sendByte;
    port.clock = readClock;
    port.clock_hz = 1000000;
    port.store = storeCalibration;
    port.firmware = UCF_FIRMWARE_ARDUINO;
    ucf_session_init(&session, &engine, &config, &port);
    session.sensor = sensor.status();
    ucf_session_banner(&session);
}

void loop() {
    const bool wasReplaying = session.replaying;
    while (Serial.available() > 0) {
        ucf_session_receive(&session, static_cast<uint8_t>(Serial.read()));
    }
    if (millis() - lastSecondMs >= 1000) {
        lastSecondMs += 1000;
        ucf_session_second(&session);
    }
    if (millis() - lastSaveMs >= kSaveEveryMs) {
        lastSaveMs = millis();
        ucf_session_save(&session);
    }
    if (session.replaying) {
        return; // The host is sending samples of its own.
    }
    if (wasReplaying) {
        sensor.begin();
    }

    int32_t infrared = 0;
    int32_t red = 0;
    if (sensor.read(infrared, red)) {
        if (ucf_session_ppg(&session, infrared, red)) {
            // session.beat is new, and has been sent. Drive a display from it here.
        }
    } else {
#ifdef __AVR__
        sleep_mode(); // until the next millisecond or serial byte
#endif
    }
    session.sensor = sensor.status();
}
