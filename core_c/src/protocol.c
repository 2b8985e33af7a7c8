#include "uncuff/protocol.h"

enum {
    IDLE,
    NAME,
    FIELD,
    SUM,
    BROKEN,
    COMMENT
};

/* One byte of CRC-16/CCITT (polynomial 0x1021), with no table. */
static uint16_t crc_step(uint16_t crc, uint8_t byte) {
    unsigned x = (unsigned)(crc >> 8) ^ byte;
    x ^= x >> 4;
    return (uint16_t)(((unsigned)crc << 8) ^ (x << 12) ^ (x << 5) ^ x);
}

static void clear_field(ucf_reader *reader) {
    reader->value = 0;
    reader->digits = 0;
    reader->negative = 0;
}

static void begin_line(ucf_reader *reader, uint8_t checked) {
    reader->state = NAME;
    reader->checked = checked;
    reader->crc = 0xFFFFU;
    reader->name = 0;
    reader->count = 0;
    clear_field(reader);
}

static void close_field(ucf_reader *reader) {
    if ((reader->digits || reader->negative) && reader->count < UCF_LINE_FIELDS) {
        int32_t value = reader->negative ? -reader->value : reader->value;
        reader->fields[reader->count++] = reader->digits ? value : (int32_t)UCF_NONE;
    }
    clear_field(reader);
}

static void read_body(ucf_reader *reader, uint8_t byte) {
    if (byte == '*' && reader->checked) {
        close_field(reader);
        reader->state = SUM;
        return;
    }
    reader->crc = crc_step(reader->crc, byte);
    if (byte == ' ' || (byte == '/' && !reader->checked)) {
        close_field(reader);
        if (reader->name) {
            reader->state = FIELD;
        }
    } else if (reader->state == NAME) {
        if ((byte | 32) >= 'a' && (byte | 32) <= 'z' && reader->name < (INT32_C(1) << 25)) {
            reader->name = (reader->name << 5) | (byte & 31);
        } else {
            reader->state = BROKEN;
        }
    } else if (byte >= '0' && byte <= '9' && reader->value <= (byte <= '3' ? 107374182 : 107374181)) {
        reader->value = reader->value * 10 + (byte - '0'); /* below 2^30 = 1073741824 */
        reader->digits = 1;
    } else if (byte == '-' && !(reader->digits || reader->negative)) {
        reader->negative = 1;
    } else {
        reader->state = BROKEN;
    }
}

static void read_sum(ucf_reader *reader, uint8_t byte) {
    if (reader->digits < 4 && ((byte >= '0' && byte <= '9') || (byte >= 'A' && byte <= 'F'))) {
        reader->value = (reader->value << 4) | (byte <= '9' ? byte - '0' : byte - 'A' + 10);
        reader->digits++;
    } else {
        reader->state = BROKEN;
    }
}

static ucf_line end_line(ucf_reader *reader) {
    uint8_t state = reader->state;
    reader->state = IDLE;
    if (state == IDLE || state == COMMENT) {
        return UCF_LINE_PENDING;
    }
    if (reader->checked) {
        bool whole = state == SUM && reader->digits == 4 && reader->value == reader->crc && reader->name != 0;
        return whole ? UCF_LINE_CHECKED : UCF_LINE_DAMAGED;
    }
    if (state == BROKEN) {
        return UCF_LINE_TEXT;
    }
    close_field(reader);
    return UCF_LINE_TYPED;
}

ucf_line ucf_reader_push(ucf_reader *reader, uint8_t byte) {
    if (byte == '$') {
        bool cut = reader->state != IDLE && reader->checked;
        begin_line(reader, 1);
        return cut ? UCF_LINE_DAMAGED : UCF_LINE_PENDING;
    }
    if (byte == '\n' || byte == '\r') {
        return end_line(reader);
    }
    if (reader->state == IDLE) {
        begin_line(reader, 0);
        reader->state = byte == '#' ? COMMENT : NAME;
    }
    if (reader->state == SUM) {
        read_sum(reader, byte);
    } else if (reader->state < SUM) {
        read_body(reader, byte);
    }
    return UCF_LINE_PENDING;
}

static void put(ucf_writer *writer, uint8_t byte) {
    writer->put(writer->context, byte);
    writer->crc = crc_step(writer->crc, byte);
}

static void put_text(ucf_writer *writer, const char *text) {
    for (; *text; text++) {
        put(writer, (uint8_t)*text);
    }
}

void ucf_writer_begin(ucf_writer *writer, const char *name) {
    put(writer, '$');
    writer->crc = 0xFFFFU;
    put_text(writer, name);
}

/* By subtraction: the smallest processors have no divider. */
void ucf_writer_field(ucf_writer *writer, int32_t value) {
    static const uint32_t places[10] = {1000000000,     100000000,     10000000,     1000000,     100000,
                                        INT32_C(10000), INT32_C(1000), INT32_C(100), INT32_C(10), INT32_C(1)};
    uint32_t rest = (uint32_t)value;
    int index = 0;
    put(writer, ' ');
    if (value < 0) {
        put(writer, '-');
        if (value == UCF_NONE) {
            return;
        }
        rest = 0U - rest;
    }
    while (index < 9 && places[index] > rest) {
        index++;
    }
    for (; index < 10; index++) {
        uint8_t digit = '0';
        for (; rest >= places[index]; rest -= places[index]) {
            digit++;
        }
        put(writer, digit);
    }
}

void ucf_writer_end(ucf_writer *writer) {
    unsigned crc = writer->crc;
    put(writer, '*');
    for (int shift = 12; shift >= 0; shift -= 4) {
        put(writer, (uint8_t) "0123456789ABCDEF"[(crc >> shift) & 15U]);
    }
    put(writer, '\n');
}

void ucf_writer_note(ucf_writer *writer, const char *text) {
    put_text(writer, "# ");
    put_text(writer, text);
    put_text(writer, "\r\n");
}
