/* A port of the replay firmware to a POSIX process, whose serial port is its standard input and output. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "port.h"

void port_init(void) {
    (void)setvbuf(stdout, NULL, _IOLBF, 0);
}

uint8_t port_read(void) {
    const int byte = getchar();
    if (byte == EOF) {
        exit(0);
    }
    return (uint8_t)byte;
}

void port_write(uint8_t byte) {
    (void)putchar(byte);
}

uint32_t port_micros(void) {
    return (uint32_t)clock();
}
