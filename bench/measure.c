#include "bench/measure.h"

#include "examples/catalog.h"

#include <fracopt/solve.h>
#include <malloc.h>
#include <time.h>

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

double least_seconds(void (*work)(void *), void *context, double budget)
{
    const double deadline = now() + budget;
    double least = INFINITY;
    do {
        const double start = now();
        work(context);
        least = fmin(least, now() - start);
    } while (now() < deadline);
    return least;
}

double heap_bytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

typedef struct fracopt_run {
    workload work;
    double heap_before;
    measurement result;
} fracopt_run;

static int watch_heap(const fo_progress *progress, void *data)
{
    fracopt_run *run = data;
    if (progress->event != FO_EVENT_WORKING) {
        run->result.bytes = fmax(run->result.bytes, heap_bytes() - run->heap_before);
    }
    return 0;
}

static fo_problem *state_problem(const workload *work)
{
    fo_problem *p = fo_problem_create();
    if (work->n > 0) {
        fo_set_parameter(p, "n", work->n);
    }
    example_named(work->name)->define(p);
    if (work->end > 0) {
        fo_interval(p, 0, work->end);
    }
    for (int k = 1; k < work->pieces; k++) {
        fo_break(p, (double)k / work->pieces);
    }
    return p;
}

/* Only the first run pays for watching the heap. */
static void run_fracopt(void *context)
{
    fracopt_run *run = context;
    fo_problem *p = state_problem(&run->work);
    fo_options *options = fo_options_create();
    fo_options_tolerance(options, run->work.tolerance);
    fo_options_time_limit(options, 120);
    if (run->result.bytes == 0) {
        fo_options_progress(options, watch_heap, run);
    }
    fo_solution *s = fo_solve(p, options, NULL);
    run->result.failure = "refused";
    if (s) {
        const fo_status status = fo_solution_status(s);
        run->result.failure = status == FO_SOLVED ? NULL : fo_status_name(status);
        run->result.cost = fo_solution_cost(s);
        run->result.elements = fo_solution_count(s, FO_COUNT_ELEMENTS);
    }
    fo_solution_free(s);
    fo_options_free(options);
    fo_problem_free(p);
}

measurement measure_fracopt(workload work, double budget)
{
    fracopt_run run = {.work = work, .heap_before = heap_bytes()};
    run.result.seconds = least_seconds(run_fracopt, &run, budget);
    return run.result;
}

typedef struct baseline_run {
    const model *model;
    int steps;
    double cost;
} baseline_run;

static void run_baseline(void *context)
{
    baseline_run *run = context;
    run->cost = baseline_cost(run->model, run->steps);
}

measurement measure_baseline(const model *m, int steps, double budget)
{
    baseline_run run = {m, steps, NAN};
    const double seconds = least_seconds(run_baseline, &run, budget);
    return (measurement){.failure = isnan(run.cost) ? "failed" : NULL,
                         .seconds = seconds,
                         .cost = run.cost,
                         .elements = steps};
}
