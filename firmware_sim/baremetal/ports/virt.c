/* QEMU's RISC-V "virt" board: RV32IMC with a 16550 UART and a 10 MHz timer. Code and data share its RAM. */
#include "port.h"

PORT_MEMORY(0x80000000, 0x40000, 0x80040000, 0x4000);

#define UART(offset) (((volatile uint8_t *)port_register(0x10000000))[offset])
#define PLIC(offset) REG(0x0C000000 + (offset))
#define MTIME(word) REG(0x0200BFF8 + 4 * (word))

enum {
    DATA = 0,
    LINE_STATUS = 5,
    RX_READY = 0x01,
    TX_EMPTY = 0x20,
    UART_IRQ = 10,
    CLAIM = 0x200004
};

void port_init(void) {
    UART(3) = 0x03; /* 8N1 */
    UART(2) = 0xC1; /* FIFOs on */
    UART(1) = 0x01; /* receive interrupt, which only ends a wfi: mstatus.MIE stays clear */
    PLIC(4 * UART_IRQ) = 1;
    PLIC(0x2000) = 1UL << UART_IRQ;
    __asm__ volatile(".insn i 0x73, 2, x0, %0, 0x304" : : "r"(0x800)); /* csrs mie, without naming Zicsr */
}

uint8_t port_read(void) {
    while ((UART(LINE_STATUS) & RX_READY) == 0) {
        __asm__ volatile("wfi");
        PLIC(CLAIM) = PLIC(CLAIM);
    }
    return UART(DATA);
}

void port_write(uint8_t byte) {
    while ((UART(LINE_STATUS) & TX_EMPTY) == 0) {
    }
    UART(DATA) = byte;
}

uint32_t port_micros(void) {
    uint32_t high = 0;
    uint32_t low = 0;
    do {
        high = MTIME(1);
        low = MTIME(0);
    } while (high != MTIME(1));
    /* The low word of (high * 2^32 + low) / 10, by long division in 16-bit digits. */
    const uint32_t upper = (high % 10) << 16 | low >> 16;
    return (upper / 10) << 16 | ((upper % 10) << 16 | (low & 0xFFFF)) / 10;
}
