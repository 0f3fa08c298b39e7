/*
 * Random arguments for one call, of which at most one is made faulty. Each buffer is a heap block
 * of its exact size, so that valgrind sees any step outside it.
 */
#ifndef MUTATION_H
#define MUTATION_H

#include "support.h"

/* Starts a call. With `wild`, finite numbers take any size, so that it may fail with no fault. */
void begin_call(bool wild);
/* Checks what must hold after any call, frees its buffers, and returns whether it succeeded. */
bool end_call(const char *text, qnet_status status, bool is_query);

/* A length that other arguments can contradict, and one that they cannot. */
size_t length(size_t right);
size_t lone_length(size_t right);
/* A pointer that must not be null. */
void *required(const void *pointer);
/* Where a call puts a new handle, and how to free that. */
void *new_handle(void (*release)(void *));

/* `count` numbers of `size` bytes, doubles or floats. Inputs lie between the limits unless wild. */
void *input(size_t size, size_t count, double low, double high);
void *output(size_t size, size_t count);
/* The same for an output that may hold infinities, or something other than numbers. */
void *raw_output(size_t size, size_t count);
/* first, first + step, ... */
size_t *indices(size_t count, size_t first, size_t step);

#endif
