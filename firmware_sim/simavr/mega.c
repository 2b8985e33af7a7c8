/* An Arduino Mega under simavr, as a shared library that uncuff._verify.mega drives. */
#include <stdbool.h>
#include <stdlib.h>

#include <simavr/avr_eeprom.h>
#include <simavr/avr_twi.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>

/* What the chip does to the world. The two bus starts return whether a device acknowledged, as does a
 * bus write; a bus read returns the byte. */
enum {
    SERIAL_BYTE,
    BUS_START_WRITE,
    BUS_START_READ,
    BUS_WRITE,
    BUS_READ,
    BUS_STOP
};
typedef int (*mega_world)(int event, int value);

typedef struct {
    avr_t *avr;
    avr_irq_t *serial;
    avr_irq_t *bus;
    mega_world world;
    bool serial_full;
} mega;

static void on_serial(avr_irq_t *irq, uint32_t value, void *context) {
    mega *board = context;
    if (irq->irq == UART_IRQ_OUTPUT) {
        board->world(SERIAL_BYTE, (int)(value & 255));
    } else {
        board->serial_full = irq->irq == UART_IRQ_OUT_XOFF && value != 0;
    }
}

static void on_bus(avr_irq_t *irq, uint32_t value, void *context) {
    (void)irq;
    const mega *board = context;
    const avr_twi_msg_irq_t message = {.u.v = value};
    const unsigned condition = message.u.twi.msg;
    const uint8_t address = message.u.twi.addr;
    int acknowledged = 0;
    if (condition & TWI_COND_STOP) {
        board->world(BUS_STOP, 0);
    } else if (condition & TWI_COND_START) {
        acknowledged = board->world(address & 1 ? BUS_START_READ : BUS_START_WRITE, address >> 1);
    } else if (condition & TWI_COND_WRITE) {
        acknowledged = board->world(BUS_WRITE, message.u.twi.data);
    } else if (condition & TWI_COND_READ) {
        const uint8_t byte = (uint8_t)board->world(BUS_READ, 0);
        avr_raise_irq(board->bus + TWI_IRQ_INPUT, avr_twi_irq_msg(TWI_COND_READ, address, byte));
    }
    if (acknowledged) {
        avr_raise_irq(board->bus + TWI_IRQ_INPUT, avr_twi_irq_msg(TWI_COND_ACK, address, 1));
    }
}

/* simavr would wait in real time while the chip sleeps, and log to standard output. */
static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) {
    (void)avr;
    (void)cycles;
}

static void skip_log(avr_t *avr, const int level, const char *format, va_list arguments) {
    (void)avr;
    (void)level;
    (void)format;
    (void)arguments;
}

/* A chip just powered up with this flash, or NULL. */
mega *mega_open(uint8_t *flash, uint32_t size, mega_world world) {
    avr_global_logger_set(skip_log);
    mega *board = calloc(1, sizeof *board);
    avr_t *avr = avr_make_mcu_by_name("atmega2560");
    if (board == NULL || avr == NULL || avr_init(avr) != 0 || size > avr->flashend) {
        free(board);
        free(avr);
        return NULL;
    }
    avr->frequency = 16000000;
    avr->sleep = skip_sleep;
    avr_loadcode(avr, flash, size, 0);
    uint32_t no_console = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console);
    board->avr = avr;
    board->world = world;
    board->serial = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
    board->bus = avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), 0);
    avr_irq_register_notify(board->serial + UART_IRQ_OUTPUT, on_serial, board);
    avr_irq_register_notify(board->serial + UART_IRQ_OUT_XON, on_serial, board);
    avr_irq_register_notify(board->serial + UART_IRQ_OUT_XOFF, on_serial, board);
    avr_irq_register_notify(board->bus + TWI_IRQ_OUTPUT, on_bus, board);
    return board;
}

/* Runs for `cycles` while sending `input`. Returns how many bytes went out, or -1 if the chip crashed. */
int mega_run(mega *board, uint32_t cycles, const uint8_t *input, int size) {
    const avr_cycle_count_t end = board->avr->cycle + cycles;
    int sent = 0;
    while (board->avr->cycle < end) {
        if (sent < size && !board->serial_full) {
            avr_raise_irq(board->serial + UART_IRQ_INPUT, input[sent++]);
        }
        const int state = avr_run(board->avr);
        if (state == cpu_Done || state == cpu_Crashed) {
            return -1;
        }
    }
    return sent;
}

uint64_t mega_cycles(const mega *board) {
    return board->avr->cycle;
}

/* The EEPROM's 4096 bytes, to read or change. */
uint8_t *mega_eeprom(const mega *board) {
    avr_eeprom_desc_t all = {.size = board->avr->e2end + 1};
    avr_ioctl(board->avr, AVR_IOCTL_EEPROM_GET, &all);
    return all.ee;
}

void mega_close(mega *board) {
    avr_terminate(board->avr);
    free(board->avr);
    free(board);
}
