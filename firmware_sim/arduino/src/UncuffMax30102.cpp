// PlatformIO compiles this file for every framework, and only Arduino has Wire.
#ifdef ARDUINO

#include "UncuffMax30102.h"

#include <Arduino.h>

namespace {

const uint8_t kAddress = 0x57;

// Registers.
const uint8_t kStatus = 0x00;
const uint8_t kWritePointer = 0x04;
const uint8_t kOverflow = 0x05;
const uint8_t kReadPointer = 0x06;
const uint8_t kData = 0x07;
const uint8_t kFifoConfig = 0x08;
const uint8_t kMode = 0x09;
const uint8_t kSpo2Config = 0x0A;
const uint8_t kCurrents = 0x0C;
const uint8_t kPartId = 0xFF;

const uint8_t kMax30102 = 0x15;
const uint8_t kPowerReady = 0x01;
const uint8_t kReset = 0x40;
const uint8_t kBothLeds = 0x03;
const uint8_t kAverageFour = 0x40; // and no rollover: a full FIFO keeps its oldest samples
const uint8_t k400Hz18Bits = 0x2F; // in the 4096 nA range
const uint8_t kOverflowStopsAt = 31;
const uint8_t kIdleCurrent = 0x24; // 7.2 mA

const int32_t kFullScale = 262143;
const int32_t kContactLevel = 10000;

const uint32_t kSampleMs = 10;
const uint32_t kPollMs = 40;
const uint32_t kSilenceMs = 250; // a chip that gives nothing for this long has lost its settings
const uint32_t kCheckMs = 100;
const uint8_t kPatience = 20; // checks
const uint8_t kBurst = 5;     // samples: an AVR's Wire reads 32 bytes at most

// The LED current that brings `level` to half scale, if it has left the useful range.
uint8_t betterCurrent(uint8_t current, int32_t level) {
    if (level >= kFullScale / 5 && level <= kFullScale - kFullScale / 10) {
        return current;
    }
    const int32_t wanted = level >= kFullScale - kFullScale / 100
                               ? current / 3 // clipped, by an unknown amount
                               : current * (kFullScale / 2) / (level + 1);
    return static_cast<uint8_t>(wanted < 1 ? 1 : (wanted > 255 ? 255 : wanted));
}

} // namespace

void UncuffMax30102::describe(ucf_config &config) {
    config.ppg_rate_uhz = 1000000000L / kSampleMs;
    config.inverted = 1;
    config.contact_level = kContactLevel;
    config.full_scale = kFullScale;
}

bool UncuffMax30102::begin() {
#ifdef WIRE_HAS_TIMEOUT
    bus_.setWireTimeout(25000, true); // Without it, a stuck bus hangs an AVR for good.
#endif
    current_[0] = current_[1] = kIdleCurrent;
    held_ = given_ = 0;
    lost_ = 0;
    status_ = start();
    polledMs_ = accountedMs_ = millis();
    return status_ == UCF_SENSOR_OK;
}

bool UncuffMax30102::read(int32_t &infrared, int32_t &red) {
    if (given_ == held_ && lost_ == 0) {
        poll();
    }
    infrared = red = UCF_NONE;
    if (given_ < held_) {
        if (!unsettled_) {
            infrared = sample(given_, swapLeds_ ? 0 : 1);
            red = sample(given_, swapLeds_ ? 1 : 0);
        }
        given_++;
        // The step that a new current makes must not pass for a pulse, so it is marked with a lost sample.
        unsettled_ = given_ == held_ && adjustCurrents();
        return true;
    }
    if (lost_ == 0) {
        return false;
    }
    lost_--;
    return true;
}

bool UncuffMax30102::get(uint8_t address, uint8_t *bytes, uint8_t count) {
    bus_.beginTransmission(kAddress);
    bus_.write(address);
    if (bus_.endTransmission(false) != 0 || bus_.requestFrom(kAddress, count) != count) {
        return false;
    }
    for (uint8_t index = 0; index < count; index++) {
        bytes[index] = static_cast<uint8_t>(bus_.read());
    }
    return true;
}

bool UncuffMax30102::set(uint8_t address, uint8_t value) {
    bus_.beginTransmission(kAddress);
    bus_.write(address);
    bus_.write(value);
    return bus_.endTransmission() == 0;
}

ucf_sensor UncuffMax30102::start() {
    uint8_t value = 0;
    if (!get(kPartId, &value, 1)) {
        return UCF_SENSOR_SILENT;
    }
    if (value != kMax30102) {
        return UCF_SENSOR_FOREIGN;
    }
    if (!set(kMode, kReset)) {
        return UCF_SENSOR_SILENT;
    }
    delay(1);
    const bool answered = get(kMode, &value, 1) && (value & kReset) == 0 && get(kStatus, &value, 1) &&
                          set(kWritePointer, 0) && set(kOverflow, 0) && set(kReadPointer, 0) &&
                          set(kFifoConfig, kAverageFour) && set(kSpo2Config, k400Hz18Bits) &&
                          set(kCurrents, current_[0]) && set(kCurrents + 1, current_[1]) &&
                          set(kMode, kBothLeds) && get(kSpo2Config, &value, 1);
    if (!answered) {
        return UCF_SENSOR_SILENT;
    }
    // A chip lowers a rate that it cannot hold without a word, which would scale every heart rate.
    return value == k400Hz18Bits ? UCF_SENSOR_OK : UCF_SENSOR_FOREIGN;
}

void UncuffMax30102::poll() {
    const uint32_t now = millis();
    if (now - polledMs_ < kPollMs) {
        return;
    }
    polledMs_ = now;
    held_ = given_ = 0;
    if (status_ == UCF_SENSOR_OK && drain(now)) {
        return;
    }
    status_ = start();
    lost_ = (millis() - accountedMs_) / kSampleMs;
    accountedMs_ += lost_ * kSampleMs;
}

// Empties the chip's FIFO into fifo_. False: the chip has to be started again.
bool UncuffMax30102::drain(uint32_t now) {
    uint8_t registers[kReadPointer + 1];
    if (!get(kStatus, registers, sizeof registers) || (registers[kStatus] & kPowerReady) != 0) {
        return false;
    }
    const uint8_t overflow = registers[kOverflow];
    const uint32_t due = (now - accountedMs_) / kSampleMs;
    uint8_t count = (registers[kWritePointer] - registers[kReadPointer]) & (kDepth - 1);
    if (overflow != 0) {
        count = kDepth;
    } else if (count == 0) {
        return now - accountedMs_ < kSilenceMs; // Empty, or just full: then starting again counts the loss.
    }
    for (uint8_t done = 0; done < count; done += kBurst) {
        const uint8_t burst = count - done < kBurst ? count - done : kBurst;
        if (!get(kData, &fifo_[static_cast<size_t>(done) * kSampleBytes], burst * kSampleBytes)) {
            return false;
        }
    }
    held_ = count;
    lost_ = overflow == kOverflowStopsAt && due > kDepth + kOverflowStopsAt ? due - kDepth : overflow;
    accountedMs_ = now;
    return true;
}

// True if a current changed, which costs a few beats.
bool UncuffMax30102::adjustCurrents() {
    if (polledMs_ - checkedMs_ < kCheckMs) {
        return false;
    }
    checkedMs_ = polledMs_;
    const uint8_t last = held_ - 1;
    const uint8_t infrared = swapLeds_ ? 0 : 1;
    const int32_t level = sample(last, infrared);
    // More current brightens open air as well, so the bar rises with it.
    const bool finger =
        level >= kContactLevel && level * kIdleCurrent >= kContactLevel / 2 * current_[infrared];
    uint8_t wanted[2];
    for (uint8_t led = 0; led < 2; led++) {
        wanted[led] = finger ? betterCurrent(current_[led], sample(last, led)) : kIdleCurrent;
    }
    touched_ = finger ? touched_ + (touched_ < kPatience ? 1 : 0) : 0;
    outside_ = wanted[0] == current_[0] && wanted[1] == current_[1] ? 0 : outside_ + 1;
    // A finger just put on is served at once. Later, a level must stay off for longer than a movement.
    if (outside_ < (touched_ < kPatience ? 2 : kPatience)) {
        return false;
    }
    outside_ = 0;
    for (uint8_t led = 0; led < 2; led++) {
        if (set(kCurrents + led, wanted[led])) {
            current_[led] = wanted[led];
        }
    }
    return true;
}

int32_t UncuffMax30102::sample(uint8_t index, uint8_t led) const {
    const uint8_t *bytes = &fifo_[index * kSampleBytes + 3 * led];
    return static_cast<int32_t>(bytes[0] & 3) << 16 | static_cast<int32_t>(bytes[1]) << 8 | bytes[2];
}

#endif
