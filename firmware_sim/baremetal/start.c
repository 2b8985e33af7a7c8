/* From reset to main() on any Cortex-M or RV32 chip. An AVR uses the start-up code of avr-libc instead. */
#include <stdint.h>

/* Set by link.ld. */
extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];

int main(void);
void reset(void);
void start(void);

/* Also where a fault ends up: the host then reports a board that stopped answering. */
static void halt(void) {
    for (;;) {
        __asm__ volatile("wfi");
    }
}

void start(void) {
    const uint32_t *from = data_image;
    /* volatile, or the compiler turns these loops into calls of memcpy and memset. */
    for (volatile uint32_t *to = data_start; to != data_end; to++) {
        *to = *from++;
    }
    for (volatile uint32_t *to = bss_start; to != bss_end; to++) {
        *to = 0;
    }
    main();
    halt();
}

#ifdef __riscv

__attribute__((naked, section(".boot"))) void reset(void) {
    __asm__ volatile("la sp, stack_top\n"
                     "tail start");
}

#else

void reset(void) {
    __asm__ volatile("cpsid i");
    start();
}

/* The first four entries of the vector table. With interrupts masked, no other is ever used. */
__attribute__((used, section(".boot"))) static const struct {
    uint32_t *stack;
    void (*reset)(void);
    void (*nmi)(void);
    void (*hard_fault)(void);
} vectors = {stack_top, reset, halt, halt};

#endif
