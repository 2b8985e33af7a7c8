/* What the replay firmware needs of a chip. A port is one file that defines all of it: see ports/. */
#ifndef UNCUFF_PORT_H
#define UNCUFF_PORT_H

#include <stdint.h>

/* Starts the clock, and the serial port at 115200 baud, 8N1. */
void port_init(void);

/* Waits for a byte. The host sends none while the firmware works, so no buffer is needed. */
uint8_t port_read(void);

void port_write(uint8_t byte);

/* Microseconds since any fixed moment, wrapping at 2^32. */
uint32_t port_micros(void);

/* Tells link.ld where the memories lie. The arguments are numbers without a suffix. */
#define PORT_MEMORY(flash, flash_size, ram, ram_size)                                                        \
    __asm__(".global port_flash, port_flash_size, port_ram, port_ram_size\n"                                 \
            ".set port_flash, " #flash "\n.set port_flash_size, " #flash_size "\n"                           \
            ".set port_ram, " #ram "\n.set port_ram_size, " #ram_size)

/* A 32-bit peripheral register. */
static inline volatile uint32_t *port_register(uintptr_t address) {
    return (volatile uint32_t *)address; /* NOLINT(performance-no-int-to-ptr) */
}
#define REG(address) (*port_register(address))

#ifdef __arm__
/* Sleeps until the interrupt `irq` (0 to 31) is raised. No handler runs: start.c masks them all. */
static inline void port_sleep_until(unsigned irq) {
    REG(0xE000E100) = (uint32_t)1 << irq; /* NVIC_ISER */
    __asm__ volatile("wfi");
    REG(0xE000E280) = (uint32_t)1 << irq; /* NVIC_ICPR */
}
#endif

#endif
