/* Timing. Each time is the least of several runs, which is the one least disturbed. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "bench/baseline.h"

#include <fracopt/solution.h>

/* Repeats `work` until `budget` seconds are spent, at least once. */
double least_seconds(void (*work)(void *), void *context, double budget);

/* The bytes now allocated by malloc. */
double heap_bytes(void);

/* A bundled example at its defaults. */
typedef struct workload {
    const char *name;
    double tolerance;
    int n;      /* its parameter n, if not 0 */
    int pieces; /* if not 0, equal breaks cut [0, 1] into this many */
    double end; /* if not 0, the interval is [0, end] */
} workload;

typedef struct measurement {
    const char *failure; /* NULL if solved */
    double seconds, cost;
    double bytes; /* the most heap seen at a progress report */
    int elements;
} measurement;

/* Both time everything from the statement of the problem to the freeing of its solution. */
measurement measure_fracopt(workload work, double budget);
measurement measure_baseline(const model *m, int steps, double budget);

#endif
