#include "cli/process/heap.h"

#include <stdint.h>
#include <stdlib.h>

#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__)
#include <malloc.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 * 1024 * 1024,
    MAPPED_BYTES = 4 * HUGE_PAGE, /* larger blocks bypass the heap */
    KEPT_BYTES = 16 * HUGE_PAGE,
    HUGE_BYTES = 2 * HUGE_PAGE /* a solve that needs more is long enough not to notice */
};

void heap_keep_freed_memory(void)
{
    (void)mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    (void)mallopt(M_MMAP_THRESHOLD, MAPPED_BYTES);
}

/* A large block at the top of the heap shrinks to the part before a huge page begins. That stays
 * in use, untouched, so the next allocations take the rest. */
void heap_use_huge_pages(void)
{
    static char *volatile filler;
    char *block = malloc(HUGE_PAGE + HUGE_BYTES);
    if (block) {
        const size_t before = HUGE_PAGE - (uintptr_t)block % HUGE_PAGE;
        (void)madvise(block + before, HUGE_BYTES, MADV_HUGEPAGE);
        filler = realloc(block, before);
    }
    (void)filler;
}
#else
void heap_keep_freed_memory(void)
{
}

void heap_use_huge_pages(void)
{
}
#endif
