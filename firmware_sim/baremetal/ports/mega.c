/* Arduino Mega without the Arduino core: an ATmega2560 at 16 MHz, where int has 16 bits. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>

#include "port.h"

/* Timer 1 counts half microseconds in 16 bits, and its overflow carries into this. */
static volatile uint32_t carried_us;

ISR(TIMER1_OVF_vect) {
    carried_us += 32768;
}

void port_init(void) {
    UBRR0 = 16; /* 16 MHz / 8 / 17 */
    UCSR0A = 1 << U2X0;
    UCSR0B = 1 << RXEN0 | 1 << TXEN0;
    TCCR1B = 1 << CS11;
    TIMSK1 = 1 << TOIE1;
    sei();
}

uint8_t port_read(void) {
    loop_until_bit_is_set(UCSR0A, RXC0);
    return UDR0;
}

void port_write(uint8_t byte) {
    loop_until_bit_is_set(UCSR0A, UDRE0);
    UDR0 = byte;
}

uint32_t port_micros(void) {
    uint32_t now = 0;
    ATOMIC_BLOCK(ATOMIC_FORCEON) {
        const uint16_t count = TCNT1;
        const uint8_t carry_is_due = bit_is_set(TIFR1, TOV1) && count < 32768U;
        now = carried_us + count / 2 + (carry_is_due ? 32768U : 0);
    }
    return now;
}
