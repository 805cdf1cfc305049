/* The clock of a solve, its progress reports and its cancellation. */
#ifndef OCP_NLP_MONITOR_H
#define OCP_NLP_MONITOR_H

#include "ocp/problem/options.h"

typedef struct monitor {
    const fo_options *options;
    double began, last_report;
    fo_progress progress; /* the solver keeps this up to date */
    bool cancelled, timed_out;
} monitor;

void monitor_start(monitor *m, const fo_options *options);
double monitor_seconds(const monitor *m);

/* Reports the progress. Returns true once the solve is cancelled. */
bool monitor_report(monitor *m, fo_event event);

/* The same for inner loops, which may call it often; `context` is the monitor. */
bool monitor_poll(void *context);

#endif
