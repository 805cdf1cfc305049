#include "ocp/problem/fence.h"

#include "lib/dense.h"

#include <stdint.h>
#include <string.h>

static const uint64_t signalling_nan = 0x7ff4000000000000;

fence fence_in(double *block, int count, int width)
{
    fence f = {NULL, count, width};
    if (block) {
        f.items = block + FENCE_BEFORE;
        fence_restore(&f, fence_extent(&f, FENCE_AFTER));
    }
    return f;
}

fence fence_create(arena *memory, int count, int width)
{
    return fence_in(arena_doubles(memory, fence_size(count, width)), count, width);
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

index_range fence_extent(const fence *f, int reach)
{
    if (!f->items) {
        return (index_range){0, 0};
    }
    return (index_range){-smaller(reach, FENCE_BEFORE / f->width),
                         f->count + smaller(reach, FENCE_AFTER / f->width)};
}

/* By bits, since a floating-point move may quieten a NaN. */
WIDE_VECTORS static void set_items(const fence *f, int low, int high, uint64_t bits)
{
    double *const items = f->items;
    const int end = high * f->width;
    for (int i = low * f->width; i < end; i++) {
        memcpy(items + i, &bits, sizeof bits);
    }
}

static void set_margins(const fence *f, index_range where, uint64_t bits)
{
    set_items(f, where.low, smaller(where.high, 0), bits);
    set_items(f, where.low > f->count ? where.low : f->count, where.high, bits);
}

void fence_fill(const fence *f, index_range where, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    set_margins(f, where, bits);
}

void fence_restore(const fence *f, index_range where)
{
    set_margins(f, where, signalling_nan);
}

static bool find_change(const fence *f, int low, int high, int *index)
{
    const char *bytes = (const char *)(f->items + (ptrdiff_t)low * f->width);
    const size_t word = sizeof(double);
    /* Words that each equal the next are all alike, and then the first tells. */
    if (high > low && memcmp(bytes, bytes + word, ((high - low) * f->width - 1) * word) == 0) {
        high = low + 1;
    }
    for (int i = low * f->width; i < high * f->width; i++) {
        uint64_t bits = 0;
        memcpy(&bits, f->items + i, sizeof bits);
        if (bits != signalling_nan) {
            *index = low + (i - low * f->width) / f->width;
            return true;
        }
    }
    return false;
}

bool fence_is_breached(const fence *f, int *index)
{
    const index_range all = fence_extent(f, FENCE_AFTER);
    return find_change(f, f->count, all.high, index) || find_change(f, all.low, 0, index);
}
