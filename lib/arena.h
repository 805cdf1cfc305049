/* Memory that is freed all at once, so that each owner has one clean-up call. */
#ifndef LIB_ARENA_H
#define LIB_ARENA_H

#include <stdbool.h>
#include <stddef.h>

enum {
    /* BLAS sums in an order that depends on where an array starts within a vector register. With
     * every array aligned to the widest, the same problem gives the same digits. */
    ARENA_ALIGNMENT = 64
};

/* Zero-initialise. `failed` sticks, so a run of allocations needs one check at its end. */
typedef struct arena {
    struct arena_block *blocks;
    bool failed;
} arena;

/* `count` zeroed items, or NULL without memory. */
void *arena_alloc(arena *memory, size_t count, size_t size);
double *arena_doubles(arena *memory, size_t count);
int *arena_ints(arena *memory, size_t count);
void *arena_copy(arena *memory, const void *items, size_t count, size_t size);
char *arena_string(arena *memory, const char *text);

/* `items` with room for item number `count`: it moves when `count` is 0 or a power of two. */
void *arena_grow(arena *memory, void *items, int count, size_t size);

/* Frees everything and leaves an empty arena. */
void arena_free(arena *memory);

#endif
