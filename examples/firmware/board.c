/* Start-up and output on Arm's MPS2 board with the AN386 image, a Cortex-M4 with an FPU. */
#include "board.h"

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define UART_DATA REGISTER(0x40004000)
#define UART_STATE REGISTER(0x40004004)
#define UART_CONTROL REGISTER(0x40004008)
#define UART_BAUD_DIVIDER REGISTER(0x40004010)
#define RESET_CONTROL REGISTER(0xE000ED0C)
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88)

/* From board.ld. */
extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];

int main(void);
void board_start(void);

void board_print(const char *text) {
    for (; *text; text++) {
        while (UART_STATE & 1) {
        }
        UART_DATA = (uint8_t)*text;
    }
}

size_t board_measure_stack(void (*work)(void)) {
    const uint32_t paint = 0xA5C35A3C;
    volatile uint32_t *top, *word;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (word = bss_end; word < top; word++) *word = paint;
    work();
    for (word = bss_end; word < top && *word == paint; word++) {
    }
    return (size_t)(top - word) * sizeof *word;
}

/* Asks for a reset, at which `qemu -no-reboot` exits. */
static void stop(void) {
    RESET_CONTROL = 0x05FA0004;
    for (;;) {
    }
}

static void fault(void) {
    board_print("fault\n");
    stop();
}

void board_start(void) {
    volatile uint32_t *to = data_start;
    for (const uint32_t *from = data_image; to < data_end;) *to++ = *from++;
    while (to < bss_end) *to++ = 0;

    COPROCESSOR_ACCESS |= 0xFu << 20; /* The FPU is off after a reset. */
    __asm__ volatile("dsb\nisb" ::: "memory");
    UART_BAUD_DIVIDER = 25000000 / 115200;
    UART_CONTROL = 1;

    main();
    stop();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void), (*non_maskable)(void), (*hard_fault)(void);
} vectors = {stack_top, board_start, fault, fault};
