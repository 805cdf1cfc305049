/* Showing that work goes on, on standard error. */
#ifndef CLI_OUTPUT_PROGRESS_H
#define CLI_OUTPUT_PROGRESS_H

#include <fracopt/solve.h>

#include <stdbool.h>

typedef struct progress_view {
    const char *label; /* starts each line */
    bool log;          /* a line for each Newton step and mesh */
    bool live;         /* one line that is rewritten, on a terminal */
    double shown_at;   /* in seconds of the solve */
} progress_view;

/* An fo_progress_fn on a progress_view. It cancels the solve after an interrupt. */
int progress_of_solve(const fo_progress *progress, void *view);

/* The same for a fit. */
int progress_of_fit(const fo_progress *progress, void *view);

/* On a terminal, rewrites the line as "label: finished of count". */
void progress_count(const char *label, int finished, int count);

/* On a terminal, clears the line. */
void progress_clear(void);

#endif
