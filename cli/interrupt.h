/* Ctrl-C and SIGTERM ask the command to stop, so that it can report and clean up. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <stdbool.h>

enum {
    GRACE_SECONDS = 3 /* that a worker gets to notice a request to stop */
};

/* For the command itself: a second request, a second or more later, ends it at once. */
void interrupt_catch(void);

/* For a worker: SIGALRM ends it if it does not stop in time. */
void interrupt_catch_in_worker(void);

bool interrupted(void);

#endif
