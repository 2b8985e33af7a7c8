/* BBC micro:bit v1: an nRF51822 (Cortex-M0, 16 MHz), whose UART reaches USB through the interface chip. */
#include "port.h"

PORT_MEMORY(0x00000000, 0x40000, 0x20000000, 0x4000);

#define CLOCK(offset) REG(0x40000000 + (offset))
#define UART(offset) REG(0x40002000 + (offset))
#define TIMER(offset) REG(0x40008000 + (offset))
#define PIN_CNF(pin) REG(0x50000700 + 4 * (pin))
#define GPIO_OUTSET REG(0x50000508)

enum {
    TX_PIN = 24,
    RX_PIN = 25,
    UART_IRQ = 2,
    RXDRDY = 0x108,
    TXDRDY = 0x11C
};

void port_init(void) {
    CLOCK(0x000) = 1;           /* HFCLKSTART: the RC oscillator is too loose for a UART */
    while (CLOCK(0x100) == 0) { /* HFCLKSTARTED */
    }
    GPIO_OUTSET = 1UL << TX_PIN;
    PIN_CNF(TX_PIN) = 3;      /* output */
    PIN_CNF(RX_PIN) = 0;      /* input */
    UART(0x50C) = TX_PIN;     /* PSELTXD */
    UART(0x514) = RX_PIN;     /* PSELRXD */
    UART(0x524) = 0x01D7E000; /* BAUDRATE */
    UART(0x500) = 4;          /* ENABLE */
    UART(0x304) = 4;          /* INTENSET: RXDRDY */
    UART(0x000) = 1;          /* STARTRX */
    UART(0x008) = 1;          /* STARTTX */
    TIMER(0x508) = 3;         /* BITMODE: 32 bits */
    TIMER(0x510) = 4;         /* PRESCALER: 16 MHz / 2^4 */
    TIMER(0x000) = 1;         /* START */
}

uint8_t port_read(void) {
    while (UART(RXDRDY) == 0) {
        port_sleep_until(UART_IRQ);
    }
    UART(RXDRDY) = 0;
    return (uint8_t)UART(0x518); /* RXD */
}

void port_write(uint8_t byte) {
    UART(0x51C) = byte; /* TXD */
    while (UART(TXDRDY) == 0) {
    }
    UART(TXDRDY) = 0;
}

uint32_t port_micros(void) {
    TIMER(0x040) = 1;    /* CAPTURE[0] */
    return TIMER(0x540); /* CC[0] */
}
