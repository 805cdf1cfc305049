/* The usual method of the field: product-trapezoid transcription on a uniform grid, with exact
 * first and second derivatives, solved by Ipopt. */
#ifndef BENCH_BASELINE_H
#define BENCH_BASELINE_H

enum {
    MODEL_STATES = 4,              /* at most */
    MODEL_SIZE = MODEL_STATES + 1, /* the states and one control; the rates and the running cost */
    MODEL_COUNT = 4
};

/* Outputs are the rates and then the running cost; inputs are the states and then the control. */
typedef struct model_values {
    double value[MODEL_SIZE];
    double first[MODEL_SIZE][MODEL_SIZE];
    double second[MODEL_SIZE][MODEL_SIZE][MODEL_SIZE]; /* [output][i][j] for i >= j */
} model_values;

/* A bundled example at its default parameters, with derivatives written out. */
typedef struct model {
    const char *name;
    int states;
    double alpha, horizon;
    double initial[MODEL_STATES];
    double lower, upper; /* of the control */
    double cost, accuracy;
    void (*evaluate)(double t, const double *z, model_values *out); /* zeroed */
} model;

extern const model models[MODEL_COUNT];

/* The optimal cost on this many steps, or NaN if Ipopt fails. */
double baseline_cost(const model *m, int steps);

#endif
