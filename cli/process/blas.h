/* Starting OpenBLAS safely. It maps a large buffer for each thread, and retries for ever if it
 * cannot, so it gets no thread and no work until the memory is known to be there. */
#ifndef CLI_PROCESS_BLAS_H
#define CLI_PROCESS_BLAS_H

#include <stdbool.h>

/* Before the libraries are initialised: OpenBLAS would start a thread for each core that it sees.
 * A change of the environment does not last at that stage. */
void blas_hide_cores(void);

/* First in main(): gives the cores back, and leaves OpenBLAS with one thread. */
void blas_show_cores(void);

/* Before any linear algebra: takes the buffers. With `threaded`, starts as many of the threads that
 * the environment asks for as there is room for. Returns NULL, or a message for free(). */
char *blas_reserve(bool threaded);

#endif
