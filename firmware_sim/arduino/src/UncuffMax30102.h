// A MAX30102 on an I2C bus, as an unbroken 100 Hz stream: each sample is either measured or UCF_NONE.
#ifndef UNCUFF_MAX30102_H
#define UNCUFF_MAX30102_H

#include <Wire.h>

#include "uncuff.h"
#include "uncuff/session.h"

class UncuffMax30102 {
  public:
    // Some clone boards have the red and the infrared LED in each other's place.
    explicit UncuffMax30102(TwoWire &bus = Wire, bool swapLeds = false) : bus_(bus), swapLeds_(swapLeds) {
    }

    // Sets the fields of an engine's configuration that follow from this sensor.
    static void describe(ucf_config &config);

    // Starts the stream afresh. Call the bus's begin() first. If the chip does not answer, read() keeps
    // trying.
    bool begin();

    // Gives the next sample, or returns false when there is none yet. The chip holds 320 ms of them.
    // Samples lost to a longer pause, a bus error or a brown-out come out as UCF_NONE.
    bool read(int32_t &infrared, int32_t &red);

    ucf_sensor status() const {
        return status_;
    }

  private:
    static const uint8_t kDepth = 32;
    static const uint8_t kSampleBytes = 6;

    bool get(uint8_t address, uint8_t *bytes, uint8_t count);
    bool set(uint8_t address, uint8_t value);
    ucf_sensor start();
    void poll();
    bool drain(uint32_t now);
    bool adjustCurrents();
    int32_t sample(uint8_t index, uint8_t led) const;

    TwoWire &bus_;
    const bool swapLeds_;
    ucf_sensor status_ = UCF_SENSOR_SILENT;
    uint8_t current_[2] = {0, 0}; // in the chip's order: red, infrared
    uint8_t fifo_[kDepth * kSampleBytes] = {};
    uint8_t held_ = 0;         // samples in fifo_
    uint8_t given_ = 0;        // of those
    uint32_t lost_ = 0;        // samples that follow those
    bool unsettled_ = false;   // the next sample follows a change of LED current
    uint32_t polledMs_ = 0;    // millis() at the last look at the chip
    uint32_t accountedMs_ = 0; // and up to which every sample is held, lost or given out
    uint32_t checkedMs_ = 0;   // millis() at the last check of the light
    uint8_t touched_ = 0;      // checks in a row that found a finger
    uint8_t outside_ = 0;      // and that found a level out of range
};

#endif
