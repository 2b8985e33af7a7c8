// Keeps the calibration in EEPROM. On a board without one, it lasts until the power goes.
#ifndef CALIBRATION_STORE_H
#define CALIBRATION_STORE_H

#include <Arduino.h>
#include <uncuff.h>

#ifdef E2END
#include <EEPROM.h>

// Two slots take turns, each a calibration and then a serial number. The number is written last,
// so a power cut at any byte leaves the earlier calibration whole.
class CalibrationStore {
  public:
    void load(ucf_engine &engine) {
        const uint8_t newer = serial(1) == static_cast<uint8_t>(serial(0) + 1) ? 1 : 0;
        inUse_ = newer;
        if (!loadSlot(engine, newer) && loadSlot(engine, 1 - newer)) {
            inUse_ = 1 - newer;
        }
    }

    bool save(const uint8_t *blob) {
        const uint8_t spare = 1 - inUse_;
        for (int index = 0; index < kSlotSize; index++) {
            const uint8_t byte = index < UCF_BLOB_SIZE ? blob[index] : serial(inUse_) + 1;
            EEPROM.update(spare * kSlotSize + index, byte);
            if (EEPROM.read(spare * kSlotSize + index) != byte) {
                return false; // worn out
            }
        }
        inUse_ = spare;
        return true;
    }

  private:
    static const int kSlotSize = UCF_BLOB_SIZE + 1;

    static uint8_t serial(uint8_t slot) {
        return EEPROM.read(slot * kSlotSize + UCF_BLOB_SIZE);
    }

    static bool loadSlot(ucf_engine &engine, uint8_t slot) {
        uint8_t blob[UCF_BLOB_SIZE];
        EEPROM.get(slot * kSlotSize, blob);
        // With no clock, the time since the save is unknown. The engine widens its intervals for that.
        return ucf_load_calibration(&engine, blob, sizeof blob, UCF_NONE) == UCF_OK;
    }

    uint8_t inUse_ = 0;
};

#else

class CalibrationStore {
  public:
    void load(ucf_engine & /* engine */) {
    }

    bool save(const uint8_t * /* blob */) {
        return false;
    }
};

#endif
#endif
