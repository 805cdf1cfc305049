/* The Newton step alone, on a system shaped like examples/heat.c with a fixed mesh and table. */
#ifndef BENCH_SWEEP_H
#define BENCH_SWEEP_H

enum {
    SWEEP_NODES = 6,
    SWEEP_MOMENTS = 20
};

/* NaN where the step could not be taken. */
typedef struct sweep_cost {
    double step_seconds; /* derivatives, factorisation and solve */
    double factor_seconds, factor_flops;
    double bytes;
} sweep_cost;

sweep_cost sweep_measure(int states, int elements);

/* The flops a second of cblas_dgemm on square matrices of order 1000. */
double dgemm_speed(void);

#endif
