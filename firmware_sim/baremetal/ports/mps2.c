/* Arm MPS2 with the AN386 image: a Cortex-M4 at 25 MHz with the CMSDK peripherals. */
#include "port.h"

PORT_MEMORY(0x00000000, 0x400000, 0x20000000, 0x400000);

#define UART(offset) REG(0x40004000 + (offset))
#define FPGA(offset) REG(0x40028000 + (offset))

enum {
    DATA = 0x00,
    STATE = 0x04,
    TX_FULL = 1,
    RX_FULL = 2,
    UART_RX_IRQ = 0
};

void port_init(void) {
    UART(0x10) = 25000000 / 115200; /* BAUDDIV */
    UART(0x08) = 1 | 2 | 8;         /* CTRL: transmit, receive, receive interrupt */
    (void)UART(DATA);               /* QEMU delivers nothing until DATA has been read once */
    FPGA(0x1C) = 25 - 1;            /* PRESCALE */
}

uint8_t port_read(void) {
    while ((UART(STATE) & RX_FULL) == 0) {
        port_sleep_until(UART_RX_IRQ);
    }
    UART(0x0C) = RX_FULL; /* INTCLEAR */
    return (uint8_t)UART(DATA);
}

void port_write(uint8_t byte) {
    while (UART(STATE) & TX_FULL) {
    }
    UART(DATA) = byte;
}

uint32_t port_micros(void) {
    return FPGA(0x18); /* COUNTER */
}
