/* The lines of the serial protocol (docs/protocol.md), read and written a byte at a time. */
#ifndef UNCUFF_PROTOCOL_H
#define UNCUFF_PROTOCOL_H

#include "uncuff/types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The longest command: a tag, the kinds, and nine samples of PPG with red. */
#define UCF_LINE_FIELDS 20

typedef enum {
    UCF_LINE_PENDING = 0,
    UCF_LINE_CHECKED = 1, /* a whole line with the right checksum */
    UCF_LINE_TYPED = 2,   /* a name and numbers with no `$` and no checksum, as a person types them */
    UCF_LINE_DAMAGED = 3,
    UCF_LINE_TEXT = 4 /* any other line with no `$`, except a comment */
} ucf_line;

/* Starts as all zeros. After a CHECKED or TYPED line, read name, count and fields. */
typedef struct {
    int32_t name;                    /* five bits a letter, a = 1, the last letter lowest */
    int32_t fields[UCF_LINE_FIELDS]; /* further ones are checked and dropped */
    int32_t value;
    uint16_t crc;
    uint8_t count;
    uint8_t state;
    uint8_t checked;
    uint8_t digits;
    uint8_t negative;
} ucf_reader;

typedef struct {
    void (*put)(void *context, uint8_t byte);
    void *context;
    uint16_t crc;
} ucf_writer;

ucf_line ucf_reader_push(ucf_reader *reader, uint8_t byte);

/* A line is one begin, any number of fields and one end. */
void ucf_writer_begin(ucf_writer *writer, const char *name);
void ucf_writer_field(ucf_writer *writer, int32_t value);
void ucf_writer_end(ucf_writer *writer);

/* A comment, for a person to read. It must hold no `$`. */
void ucf_writer_note(ucf_writer *writer, const char *text);

#ifdef __cplusplus
}
#endif

#endif
