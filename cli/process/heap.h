/* Page faults take a quarter of a short solve, so the heap is set up to need few. */
#ifndef CLI_PROCESS_HEAP_H
#define CLI_PROCESS_HEAP_H

/* Each mesh frees its memory for the next, and those pages are not given back meanwhile. */
void heap_keep_freed_memory(void);

/* The next few MB come in huge pages, where the system has them. A child should call it for itself:
 * it would have to copy any page that its parent had begun. */
void heap_use_huge_pages(void);

#endif
