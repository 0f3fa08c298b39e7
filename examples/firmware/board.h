/* The little that a program needs from its board. */
#ifndef BOARD_H
#define BOARD_H

#include <stddef.h>

void board_print(const char *text);

/* Runs `work`, and returns the most bytes of stack that it used. */
size_t board_measure_stack(void (*work)(void));

#endif
