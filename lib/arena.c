#include "lib/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The padding that aligns a block must not hide an overrun from AddressSanitizer. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
#endif

struct arena_block {
    struct arena_block *next;
    char room[];
};

void *arena_alloc(arena *memory, size_t count, size_t size)
{
    struct arena_block *block = NULL;
    if (!memory->failed && (size == 0 || count < SIZE_MAX / 2 / size)) {
        block = calloc(1, sizeof *block + ARENA_ALIGNMENT + count * size);
    }
    if (!block) {
        memory->failed = true;
        return NULL;
    }
    block->next = memory->blocks;
    memory->blocks = block;
    const size_t padding = -(uintptr_t)block->room & (ARENA_ALIGNMENT - 1U);
    ASAN_POISON_MEMORY_REGION(block->room + padding + count * size, ARENA_ALIGNMENT - padding);
    return block->room + padding;
}

double *arena_doubles(arena *memory, size_t count)
{
    return arena_alloc(memory, count, sizeof(double));
}

int *arena_ints(arena *memory, size_t count)
{
    return arena_alloc(memory, count, sizeof(int));
}

void *arena_copy(arena *memory, const void *items, size_t count, size_t size)
{
    void *copy = arena_alloc(memory, count, size);
    if (copy && count > 0) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

char *arena_string(arena *memory, const char *text)
{
    return arena_copy(memory, text, strlen(text) + 1, 1);
}

void *arena_grow(arena *memory, void *items, int count, size_t size)
{
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *larger = arena_alloc(memory, count > 0 ? 2 * (size_t)count : 1, size);
    if (larger && count > 0) {
        memcpy(larger, items, (size_t)count * size);
    }
    return larger;
}

void arena_free(arena *memory)
{
    while (memory->blocks) {
        struct arena_block *next = memory->blocks->next;
        free(memory->blocks);
        memory->blocks = next;
    }
    memory->failed = false;
}
