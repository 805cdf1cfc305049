#include "ocp/nlp/monitor.h"

#include <time.h>

static const double seconds_between_polls = 0.05;

static double now(void)
{
    struct timespec time = {0};
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void monitor_start(monitor *m, const fo_options *options)
{
    *m = (monitor){
        .options = options, .began = now(), .progress = {.cost = NAN, .step = NAN, .error = NAN}};
}

double monitor_seconds(const monitor *m)
{
    return now() - m->began;
}

bool monitor_report(monitor *m, fo_event event)
{
    const fo_options *options = m->options;
    m->progress.event = event;
    m->progress.seconds = m->last_report = monitor_seconds(m);
    if (!m->cancelled) {
        m->timed_out = m->progress.seconds > options->time_limit;
        m->cancelled =
            m->timed_out ||
            (options->progress && options->progress(&m->progress, options->progress_data) != 0);
    }
    return m->cancelled;
}

bool monitor_poll(void *context)
{
    monitor *m = context;
    if (!m->cancelled && monitor_seconds(m) - m->last_report > seconds_between_polls) {
        monitor_report(m, FO_EVENT_WORKING);
    }
    return m->cancelled;
}
